import { encodeUtf8, inFixedMemory, inputBytes, toByteString } from "../syntax/bytes";
import { isAsciiBytes, keepsAscii } from "./ascii";
import { type Decoder, decoderFor } from "./decoders";
import { decodeMultiByte } from "./multi-byte";
import { decodeByTable } from "./single-byte";

/** How bytes become text. */
export interface CharsetOptions {
  /**
   * The charset of bytes that have no known label and are not UTF-8. If it is absent or unknown
   * itself, windows-1252 is used.
   */
  fallback?: string;
  /**
   * Asked first for every label of up to 100 characters, the fallback's too, which it gets in
   * lower case. Returns undefined to leave the bytes to the built-in decoders.
   */
  decoder?: (bytes: Uint8Array, label: string) => string | undefined;
}

/** A sender's label is looked at for each piece of text in it, so an absurd one counts as none. */
export function isUsableLabel(label: string | null | undefined): label is string {
  return !!label && label.length <= 100;
}

/** The label as `decoderFor` takes it, if it names a charset. */
export function knownLabel(label: string | undefined): string | undefined {
  const lower = isUsableLabel(label) ? label.trim().toLowerCase() : undefined;
  return lower && decoderFor(lower) ? lower : undefined;
}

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

/**
 * `decodeText` for a piece of a field, where U+FEFF in UTF-8 is a character like any other. It is
 * in every bundle that has a HeaderMap, so it leaves bad multi-byte sequences to the runtime.
 */
export function decodeBytes(
  bytes: Uint8Array,
  label?: string | null,
  options?: CharsetOptions,
): string {
  return (
    (isUsableLabel(label) ? decodeAs(bytes, label, options) : undefined) ??
    tryDecodeUtf8(bytes) ??
    decodeAs(bytes, options?.fallback ?? "windows-1252", options) ??
    (decodeAs(bytes, "windows-1252") as string)
  );
}

/** For ASCII, the runtime's UTF-8 decoder is the quickest. */
function decodeQuickly(bytes: Uint8Array, label: string): string | undefined {
  const decoder = label === "utf-8" ? undefined : decoderFor(label);
  if (!decoder || !keepsAscii(decoder)) return undefined;
  if (!isAsciiBytes(bytes)) return decoder.table && decodeByTable(bytes, decoder.table);
  return (decoderFor("utf-8") as Decoder).decode(bytes);
}

/**
 * Decodes bytes in the charset that `label` names. With no label or an unknown one, they are UTF-8
 * if valid as such, else in the fallback. A byte order mark is dropped; bad bytes become U+FFFD.
 *
 * @example decodeText(Uint8Array.of(0x80, 0x35), "latin1") // "€5"
 */
export function decodeText(
  bytes: ArrayBufferView | ArrayBufferLike,
  label?: string | null,
  options?: CharsetOptions,
): string {
  const view = inputBytes(bytes);
  const text = decodeBytes(inFixedMemory(view), label, {
    fallback: options?.fallback,
    decoder: (given, lower) =>
      options?.decoder?.(given, lower) ??
      decodeQuickly(given, lower) ??
      decodeMultiByte(given, lower),
  });
  return view[0] === 0xef && text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
