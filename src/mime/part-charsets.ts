import type { CharsetOptions } from "../charset/decode";
import {
  type DecodeValueOptions,
  decodeValue,
  type MessageCharsets,
} from "../charset/decode-value";

/** The options that all the text of one part is decoded with. */
export function partCharsets({ fallback, decoder }: CharsetOptions): MessageCharsets {
  return {
    fallback,
    decoder,
    decodeValue: (value: string, options: DecodeValueOptions) =>
      decodeValue(value, {
        fallback: options.fallback ?? fallback,
        decoder: options.decoder ?? decoder,
        words: options.words,
      }),
  };
}
