import { fromByteString } from "../syntax/bytes";
import { needsCharset } from "./basic";
import { type CharsetOptions, decodeBytes } from "./decode";
import { decodeWords } from "./decode-words";

/** How a field's value becomes text. */
export interface DecodeValueOptions extends CharsetOptions {
  /** Whether to decode RFC 2047 encoded words too. */
  words?: boolean;
}

/** How the text of one message or part is decoded. Its HeaderMap holds this. */
export interface MessageCharsets extends CharsetOptions {
  /** `decodeValue`, with the message's options where `options` has none. */
  decodeValue(value: string, options: DecodeValueOptions): string;
}

/**
 * The text of a byte string, such as a field's value: UTF-8 if it is valid, else the fallback.
 * A string with a character above 0xFF is text already, and gets no charset.
 *
 * @example decodeValue("Z\xc3\xbcrich") // "Zürich"
 */
export function decodeValue(value: string, options?: DecodeValueOptions): string {
  const text = needsCharset(value) ? decodeBytes(fromByteString(value), "", options) : value;
  return options?.words ? decodeWords(text, options) : text;
}
