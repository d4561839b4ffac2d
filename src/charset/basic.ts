// Decoding as every bundle with a HeaderMap has it, and so kept small. It leaves the rarer labels
// and damaged text to decode.ts, which mail and headwire/charset use in its place.

import { encodeUtf8, fromByteString, toByteString } from "../syntax/bytes";
import { isAscii, isByteString } from "../syntax/text";
import type { CharsetOptions } from "./decode";
import type { DecodeValueOptions } from "./decode-value";
import { decoderFor } from "./decoders";
import { isUsableLabel } from "./labels";
import { replaceWords } from "./words";

function decodeAs(bytes: Uint8Array, label: string, options?: CharsetOptions): string | undefined {
  const lower = label.trim().toLowerCase();
  return options?.decoder?.(bytes, lower) ?? decoderFor(lower)?.decode(bytes);
}

/** The text of valid UTF-8, else undefined. A fatal TextDecoder would be slow to say no. */
export function tryDecodeUtf8(bytes: Uint8Array): string | undefined {
  const text = decodeAs(bytes, "utf-8") as string;
  const isValid =
    !text.includes("\ufffd") ||
    (bytes.includes(0xbd) && toByteString(encodeUtf8(text)) === toByteString(bytes));
  return isValid ? text : undefined;
}

/** Whether a value has bytes past ASCII. One with a character above 0xFF is text already. */
export function needsCharset(value: string): boolean {
  return !isAscii(value) && isByteString(value);
}

export function decodeBasicValue(value: string, options?: DecodeValueOptions): string {
  const decode = (chars: string, label?: string): string => {
    const bytes = fromByteString(chars);
    return (
      (isUsableLabel(label) ? decodeAs(bytes, label, options) : undefined) ??
      tryDecodeUtf8(bytes) ??
      decodeAs(bytes, options?.fallback ?? "windows-1252", options) ??
      (decodeAs(bytes, "windows-1252") as string)
    );
  };
  const text = needsCharset(value) ? decode(value) : value;
  return options?.words ? replaceWords(text, decode) : text;
}
