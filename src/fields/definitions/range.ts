import { type Cursor, EQUALS } from "../../syntax/cursor";
import { type Field, fieldFromGrammar } from "../core/field";
import { writeInteger, writeList, writeToken } from "../core/write";
import { readBoundedInteger } from "./shared/numbers";

/** From `first` to `last` or the end, both included; or the last `suffix` units. */
export type RangeSpec = { first: number; last?: number } | { suffix: number };

/** The meaning of a Range. */
export interface RangeSet {
  unit: string;
  ranges: RangeSpec[];
}

export const DASH = 0x2d;

function readRangeSpec(cursor: Cursor): RangeSpec {
  if (cursor.eat(DASH)) return { suffix: readBoundedInteger(cursor) };
  const first = readBoundedInteger(cursor);
  cursor.skipStraySpace();
  cursor.expect(DASH);
  cursor.skipStraySpace();
  if (!cursor.atDigit()) return { first };
  const last = readBoundedInteger(cursor);
  return last < first ? cursor.fail("a range that ends after its start") : { first, last };
}

export function writeRangeSpec(spec: RangeSpec): string {
  if ("suffix" in spec) return `-${writeInteger(spec.suffix)}`;
  return `${writeInteger(spec.first)}-${spec.last === undefined ? "" : writeInteger(spec.last)}`;
}

/**
 * Range: the parts of a representation that are wanted. One invalid range spoils the whole value.
 * RFC 9110 §14.1.1.
 *
 *     Range = range-unit "=" 1#( first-pos "-" [ last-pos ] / "-" suffix-length )
 */
export const range: Field<RangeSet> = /* @__PURE__ */ fieldFromGrammar({
  name: "Range",
  parse(cursor) {
    const unit = cursor.lowerToken("a range unit");
    cursor.skipStraySpace();
    cursor.expect(EQUALS);
    const ranges: RangeSpec[] = [];
    for (; cursor.nextMember(); cursor.expectMemberEnd()) ranges.push(readRangeSpec(cursor));
    return ranges.length > 0 ? { unit, ranges } : cursor.fail("a range");
  },
  format: ({ unit, ranges }) => `${writeToken(unit)}=${writeList(ranges, writeRangeSpec)}`,
});
