import type { CharsetOptions } from "../charset/decode";
import {
  type DecodeValueOptions,
  decodeValue,
  type MessageCharsets,
} from "../charset/decode-value";

/** The options that all the text of one part is decoded with. */
export function partCharsets(
  { fallback, decoder }: CharsetOptions,
  onUnknown: () => void,
): MessageCharsets {
  return {
    fallback,
    decoder,
    onUnknown,
    decodeValue: (value: string, options: DecodeValueOptions) =>
      decodeValue(value, {
        fallback: options.fallback ?? fallback,
        decoder: options.decoder ?? decoder,
        onUnknown,
        words: options.words,
      }),
  };
}
