import type { CharsetOptions } from "../charset/decode";
import { decodeBytes } from "../charset/decode";
import { isUtf7 } from "../charset/labels";
import {
  type Defaults,
  defineDefaults,
  type ParseOptions,
  type Policy,
  resolvePolicy,
} from "../headers/policy";
import { MAIL_LIMITS } from "../syntax/limits";

/** The options of the parsers of bodies. */
export interface BodyOptions extends ParseOptions, CharsetOptions {
  /** Stops the reading and releases the source. Readers get the signal's reason. */
  signal?: AbortSignal;
}

/** Form data, another multipart body sent over HTTP, or mail. Only mail is tolerant. */
export type BodyKind = "form" | "http" | "mail";

const HTTP_DEFAULTS: Defaults = /* @__PURE__ */ defineDefaults("mime", ["space-before-colon"]);

const MAIL_DEFAULTS: Defaults = /* @__PURE__ */ defineDefaults(
  "mime",
  [
    "bare-lf",
    "space-before-colon",
    "invalid-name",
    "invalid-value",
    "missing-colon",
    "incomplete",
    "invalid-encoding",
    "invalid-field",
    "invalid-boundary",
  ],
  MAIL_LIMITS,
);

/** What all levels of one body share. */
export interface BodyRules {
  readonly kind: BodyKind;
  readonly policy: Policy;
  readonly charsets: CharsetOptions;
  /** Whether the user gave a decoder, which must get each text in one piece. */
  readonly hasUserDecoder: boolean;
  /** The limit on the whole input: `bufferedBytes` if all of it is to be held in memory. */
  readonly sizeLimit: "totalBytes" | "bufferedBytes";
  /** The parts so far, at every level. */
  parts: number;
  /** The label in the form's latest `_charset_` field. */
  formCharset: string | undefined;
}

/** A sender may not choose UTF-7, in which markup passes a filter unseen. */
function withoutUtf7({ fallback, decoder }: CharsetOptions): CharsetOptions {
  return {
    fallback,
    decoder: (bytes, label) =>
      isUtf7(label)
        ? decodeBytes(bytes, undefined, { fallback, decoder })
        : decoder?.(bytes, label),
  };
}

export function resolveRules(
  kind: BodyKind,
  options: BodyOptions | undefined,
  isBuffered = false,
): BodyRules {
  const policy = resolvePolicy(kind === "mail" ? MAIL_DEFAULTS : HTTP_DEFAULTS, options);
  const { bufferedBytes, totalBytes } = policy.limits;
  const charsets = { fallback: options?.fallback, decoder: options?.decoder };
  return {
    kind,
    policy,
    charsets: kind === "mail" ? charsets : withoutUtf7(charsets),
    hasUserDecoder: charsets.decoder !== undefined,
    sizeLimit: isBuffered && bufferedBytes < totalBytes ? "bufferedBytes" : "totalBytes",
    parts: 0,
    formCharset: undefined,
  };
}
