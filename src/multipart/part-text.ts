import { type CharsetOptions, decodeText } from "../charset/decode";
import { concatBytes, NO_BYTES } from "../syntax/bytes";

/** Up to here, making a string directly beats calling a TextDecoder. */
const SHORT_BYTES = 48;

export function joinChunks(chunks: readonly Uint8Array[]): Uint8Array {
  return chunks.length > 1 ? concatBytes(chunks) : (chunks[0] ?? NO_BYTES);
}

function shortAscii(bytes: Uint8Array): string | undefined {
  if (bytes.length > SHORT_BYTES) return undefined;
  const codes = new Array<number>(bytes.length);
  for (let at = 0; at < codes.length; at++) {
    if (bytes[at] > 0x7f) return undefined;
    codes[at] = bytes[at];
  }
  return String.fromCharCode.apply(null, codes);
}

export function decodeContent(
  bytes: Uint8Array,
  label: string | undefined,
  options: CharsetOptions,
): string {
  return (label === undefined ? shortAscii(bytes) : undefined) ?? decodeText(bytes, label, options);
}

/** As `decodeContent`, but a leading U+FEFF is part of what was typed. */
export function decodeFieldValue(
  bytes: Uint8Array,
  label: string | undefined,
  options: CharsetOptions,
): string {
  const text = decodeContent(bytes, label, options);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return hasMark && decodeContent(bytes.subarray(0, 3), label, options) === ""
    ? `\ufeff${text}`
    : text;
}
