import { decodeText, isUsableLabel } from "../charset/decode";
import { decodeChunks } from "../charset/decode-chunks";
import { isUtf7 } from "../charset/labels";
import { concatBytes, NO_BYTES } from "../syntax/bytes";
import type { BodyContext } from "./context";

/** Up to here, making a string directly beats calling a TextDecoder. */
const SHORT_BYTES = 48;
/** Past this, memory matters more than speed. */
const LONG_BYTES = 4_194_304;

function shortAscii(bytes: Uint8Array): string | undefined {
  if (bytes.length > SHORT_BYTES) return undefined;
  const codes = new Array<number>(bytes.length);
  for (let at = 0; at < codes.length; at++) {
    if (bytes[at] > 0x7f) return undefined;
    codes[at] = bytes[at];
  }
  return String.fromCharCode.apply(null, codes);
}

/** Whether ASCII bytes in that charset are the same ASCII as text. */
export function keepsAscii(label: string | undefined, context: BodyContext): boolean {
  if (label === undefined) return true;
  return !context.hasUserDecoder && /^(utf-8|us-ascii|iso-8859-1)$/i.test(label);
}

export function decodeContent(
  chunks: Uint8Array[],
  label: string | undefined,
  context: BodyContext,
): string {
  let length = 0;
  for (const chunk of chunks) length += chunk.length;
  if (length > LONG_BYTES && !context.hasUserDecoder) {
    const isBanned = !context.profile.allowsUtf7 && isUsableLabel(label) && isUtf7(label);
    return decodeChunks(chunks, isBanned ? undefined : label, context.charsets.fallback);
  }
  const bytes = chunks.length > 1 ? concatBytes(chunks) : (chunks[0] ?? NO_BYTES);
  return (
    (label === undefined ? shortAscii(bytes) : undefined) ??
    decodeText(bytes, label, context.charsets)
  );
}

/** As `decodeContent`, but a leading U+FEFF is part of what was typed. */
export function decodeFieldValue(
  chunks: Uint8Array[],
  label: string | undefined,
  context: BodyContext,
): string {
  if (chunks[0]?.[0] !== 0xef) return decodeContent(chunks, label, context);
  const start = concatBytes(chunks.slice(0, 3).map((chunk) => chunk.subarray(0, 3))).subarray(0, 3);
  const hasMark = start[1] === 0xbb && start[2] === 0xbf;
  const text = decodeContent(chunks, label, context);
  return hasMark && decodeContent([start], label, context) === "" ? `\ufeff${text}` : text;
}
