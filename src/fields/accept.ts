import type { Cursor } from "../syntax/cursor";
import { noParams } from "../syntax/params";
import { type Field, fieldFromGrammar } from "./field";
import { type MediaTypeInit, writeMediaType } from "./media-type";
import { CODING_PARAMS, writeMember } from "./token-lists";
import {
  type MediaRange,
  readLanguageRange,
  readMediaRange,
  readWeight,
  readWeightedName,
  type Weighted,
} from "./weighted";
import { cannotWrite, writeEachParam, writeList, writeToken } from "./write";

type WeightedField = Field<Weighted[], Weighted[], readonly { value: string; q?: number }[]>;

/** Three decimals are all that a weight has, and rounding must not make it "not acceptable". */
function writeWeight(q = 1): string {
  if (typeof q !== "number" || !(q >= 0 && q <= 1)) cannotWrite(q, "a weight from 0 to 1");
  const rounded = q === 0 ? 0 : Math.max(Math.round(q * 1000), 1) / 1000;
  return rounded === 1 ? "" : `;q=${rounded}`;
}

function writeMediaRange(range: MediaTypeInit & { q?: number }): string {
  if ((range.params?.q ?? range.params?.Q) !== undefined)
    cannotWrite("q", "the weight, not a parameter");
  return writeMediaType(range) + writeWeight(range.q);
}

function weightedField(
  name: string,
  member: (cursor: Cursor) => Weighted,
  write = writeToken,
): WeightedField {
  return fieldFromGrammar({
    name,
    repeats: "join",
    parse: (cursor) => cursor.list(member),
    format: (members) => writeList(members, ({ value, q }) => write(value) + writeWeight(q)),
  });
}

/** A coding's own parameters stay part of its value. */
function readTransferCoding(cursor: Cursor): Weighted {
  const name = cursor.lowerToken("a transfer coding");
  const params = noParams();
  const q = readWeight(cursor, params, CODING_PARAMS);
  return { value: [name, ...writeEachParam(params)].join(";"), q };
}

function writeTransferCoding(value: string): string {
  return /;\s*q=/i.test(value) ? cannotWrite(value, "a coding with no weight") : writeMember(value);
}

/**
 * Accept: the media types that a client takes, in the order sent. RFC 9110 §12.5.1.
 *
 * @example accept.parse("text/html, image/*;q=0.5")[1].q // 0.5
 */
export const accept: Field<
  MediaRange[],
  MediaRange[],
  readonly (MediaTypeInit & { q?: number })[]
> = /* @__PURE__ */ fieldFromGrammar({
  name: "Accept",
  repeats: "join",
  parse: (cursor) => cursor.list(readMediaRange),
  format: (ranges) => writeList(ranges, writeMediaRange),
});

/** Accept-Charset: the charsets that a client takes. RFC 9110 §12.5.2. */
export const acceptCharset: WeightedField = /* @__PURE__ */ weightedField(
  "Accept-Charset",
  readWeightedName,
);

/** Accept-Encoding: the content codings that a client takes. RFC 9110 §12.5.3. */
export const acceptEncoding: WeightedField = /* @__PURE__ */ weightedField(
  "Accept-Encoding",
  readWeightedName,
);

/** Accept-Language: the languages that a user reads, in the case sent. RFC 9110 §12.5.4. */
export const acceptLanguage: WeightedField = /* @__PURE__ */ weightedField(
  "Accept-Language",
  readLanguageRange,
);

/** TE: the transfer codings that a client takes, and whether it keeps trailers. RFC 9110 §10.1.4. */
export const te: WeightedField = /* @__PURE__ */ weightedField(
  "TE",
  readTransferCoding,
  writeTransferCoding,
);
