import { type CharsetOptions, decodeBytes } from "../charset/decode";
import { isUtf7 } from "../charset/labels";
import { type ParseOptions, type Policy, resolvePolicy } from "../headers/policy";
import { limitError } from "../syntax/limits";
import type { Profile } from "./profile";

/** The options of the parsers of bodies. */
export interface BodyOptions extends ParseOptions, CharsetOptions {
  /** Stops the reading and releases the source. Readers get the signal's reason. */
  signal?: AbortSignal;
}

function withoutUtf7({ fallback, decoder }: CharsetOptions): CharsetOptions {
  return {
    fallback,
    decoder: (bytes, label) =>
      isUtf7(label)
        ? decodeBytes(bytes, undefined, { fallback, decoder })
        : decoder?.(bytes, label),
  };
}

/** What all the parts of one body share: its profile, the caller's options and running counts. */
export class BodyContext {
  readonly profile: Profile;
  readonly policy: Policy;
  readonly charsets: CharsetOptions;
  /** Whether the user gave a decoder, which must get each text in one piece. */
  readonly hasUserDecoder: boolean;
  /** The limit on the whole input. */
  readonly sizeLimit: "totalBytes" | "bufferedBytes";
  /** The label in the form's latest `_charset_` field. */
  formCharset: string | undefined = undefined;
  private parts = 0;

  /** `isBuffered` if all of the input is to be held in memory. */
  constructor(profile: Profile, options: BodyOptions | undefined, isBuffered = false) {
    const policy = resolvePolicy(profile.defaults, options);
    const { bufferedBytes, totalBytes } = policy.limits;
    const charsets = { fallback: options?.fallback, decoder: options?.decoder };
    this.profile = profile;
    this.policy = policy;
    this.charsets = profile.allowsUtf7 ? charsets : withoutUtf7(charsets);
    this.hasUserDecoder = charsets.decoder !== undefined;
    this.sizeLimit = isBuffered && bufferedBytes < totalBytes ? "bufferedBytes" : "totalBytes";
  }

  countPart(offset: number): void {
    const { limits } = this.policy;
    if (++this.parts > limits.parts) throw limitError(limits, "parts", "The body", offset);
  }
}
