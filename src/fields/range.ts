import { SPACE } from "../syntax/byte-classes";
import { type Cursor, EQUALS, SLASH } from "../syntax/cursor";
import { type Field, fieldFromGrammar } from "./field";
import { readBoundedInteger, readExactInteger } from "./numbers";
import { writeInteger, writeList, writeToken } from "./write";

/** From `first` to `last` or the end, both included; or the last `suffix` units. */
export type RangeSpec = { first: number; last?: number } | { suffix: number };

/** The meaning of a Range. */
export interface RangeSet {
  unit: string;
  ranges: RangeSpec[];
}

/** The meaning of a Content-Range. An unsatisfied range has only a size, and a size may be unknown. */
export interface ContentRange {
  unit: string;
  first?: number;
  last?: number;
  size?: number;
}

const DASH = 0x2d;
const STAR = 0x2a;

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

function writeRangeSpec(spec: RangeSpec): string {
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

function readContentRange(cursor: Cursor): ContentRange {
  const unit = cursor.lowerToken("a range unit");
  // Some servers copy the "=" of the request.
  if (cursor.strict || !cursor.eat(EQUALS)) cursor.expect(SPACE);
  cursor.skipStraySpace();
  if (cursor.eat(STAR)) {
    cursor.expect(SLASH);
    return { unit, size: readExactInteger(cursor) };
  }
  const first = readExactInteger(cursor);
  cursor.expect(DASH);
  const last = readExactInteger(cursor);
  if (last < first) cursor.fail("a range that ends after its start");
  cursor.skipStraySpace();
  cursor.expect(SLASH);
  cursor.skipStraySpace();
  if (cursor.eat(STAR)) return { unit, first, last };
  const size = readExactInteger(cursor);
  return size > last ? { unit, first, last, size } : cursor.fail("a size that holds the range");
}

/**
 * Content-Range: which part of the representation this is. RFC 9110 §14.4.
 *
 * @example contentRange.format({ unit: "bytes", first: 0, last: 9, size: 100 }) // "bytes 0-9/100"
 */
export const contentRange: Field<ContentRange> = /* @__PURE__ */ fieldFromGrammar({
  name: "Content-Range",
  parse: readContentRange,
  format({ unit, first, last, size }) {
    const isUnsatisfied = first === undefined && last === undefined;
    const part = isUnsatisfied ? "*" : writeRangeSpec({ first: first as number, last });
    return `${writeToken(unit)} ${part}/${size === undefined ? "*" : writeInteger(size)}`;
  },
});
