// Recognises start lines of the plain shape. Any other is left to the wrapper.

import { REPORT_METHOD_END } from "./layout";
import { skipPrintable, skipToken, skipVisible } from "./runs";

const SPACE: u8 = 0x20;

/** "HTTP/1.0" or "HTTP/1.1", which differ in one bit. */
function atVersion(at: usize): bool {
  return load<u32>(at) === 0x50545448 && (load<u32>(at, 4) | 0x01000000) === 0x312e312f;
}

function atDigit(at: usize): bool {
  return <u32>load<u8>(at) - 0x30 < 10;
}

/** The end of `token SP 1*VCHAR SP HTTP/1.x`, or 0. */
export function skipRequestLine(from: usize): usize {
  const methodEnd = inline.always(skipToken(from));
  if (methodEnd === from || load<u8>(methodEnd) !== SPACE) return 0;
  const targetEnd = inline.always(skipVisible(methodEnd + 1));
  if (targetEnd === methodEnd + 1 || load<u8>(targetEnd) !== SPACE) return 0;
  if (!atVersion(targetEnd + 1)) return 0;
  store<i32>(REPORT_METHOD_END * 4, methodEnd - from);
  return targetEnd + 9;
}

/** The end of `HTTP/1.x SP 3DIGIT SP *(VCHAR / SP)`, or 0. */
export function skipStatusLine(from: usize): usize {
  if (!atVersion(from) || load<u8>(from, 8) !== SPACE || load<u8>(from, 12) !== SPACE) return 0;
  if (!atDigit(from + 9) || !atDigit(from + 10) || !atDigit(from + 11)) return 0;
  return inline.always(skipPrintable(from + 13));
}
