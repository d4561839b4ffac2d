import { SEXTETS } from "../syntax/base64";
import { type Cursor, EQUALS } from "../syntax/cursor";
import { COLON } from "./words";

function isBase64Digit(code: number): boolean {
  return code < 128 && SEXTETS[code] >= 0;
}

/** Decodes a range that holds only base64 digits. */
function decodeDigits(text: string, from: number, to: number): Uint8Array {
  const bytes = new Uint8Array(Math.floor(((to - from) * 3) / 4));
  let bits = 0;
  let bitCount = 0;
  let length = 0;
  for (let at = from; at < to; at++) {
    bits = (bits << 6) | SEXTETS[text.charCodeAt(at)];
    bitCount += 6;
    if (bitCount >= 8) {
      bitCount -= 8;
      bytes[length++] = bits >> bitCount;
    }
  }
  return bytes;
}

/** RFC 9651 §4.2.7, which asks that missing padding and non-zero pad bits be accepted. */
export function readByteSequence(cursor: Cursor): Uint8Array {
  const { text } = cursor;
  const start = cursor.at + 1;
  let end = start;
  while (end < text.length && isBase64Digit(text.charCodeAt(end))) end++;
  cursor.at = end;
  if ((end - start) % 4 === 1) cursor.fail("a base64 digit");
  while ((cursor.at - start) % 4 !== 0 && cursor.peek() === EQUALS) cursor.at++;
  if (!cursor.eat(COLON)) cursor.fail("the ':' that ends a Byte Sequence");
  return decodeDigits(text, start, end);
}
