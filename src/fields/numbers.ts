import { COMMA, type Cursor } from "../syntax/cursor";
import { type Field, fieldFromGrammar } from "./field";
import { writeInteger } from "./write";

/** RFC 9111 §1.2.2. */
export const MAX_DELTA_SECONDS = 2_147_483_648;

export function readDeltaSeconds(cursor: Cursor): number {
  return Math.min(cursor.digits(), MAX_DELTA_SECONDS);
}

/** The delta-seconds that a directive's argument holds, or undefined. */
export function deltaSecondsIn(argument: string | undefined): number | undefined {
  return argument && !/\D/.test(argument)
    ? Math.min(Number(argument), MAX_DELTA_SECONDS)
    : undefined;
}

export function readExactInteger(cursor: Cursor): number {
  const number = cursor.digits();
  return number > Number.MAX_SAFE_INTEGER ? cursor.fail("a number below 2^53") : number;
}

/** For a number of which only "very large" matters past 2^53. */
export function readBoundedInteger(cursor: Cursor): number {
  return Math.min(cursor.digits(), Number.MAX_SAFE_INTEGER);
}

/** Age: the seconds since the origin made the response. The first value counts. RFC 9111 §5.1. */
export const age: Field<number> = /* @__PURE__ */ fieldFromGrammar({
  name: "Age",
  repeats: "first",
  parse(cursor) {
    const seconds = readDeltaSeconds(cursor);
    cursor.skipSpace();
    if (!cursor.strict && cursor.peek() === COMMA) cursor.at = cursor.text.length;
    return seconds;
  },
  format: writeInteger,
});

/** Content-Length: the size of the content in bytes. Always strict. RFC 9110 §8.6. */
export const contentLength: Field<number> = /* @__PURE__ */ fieldFromGrammar({
  name: "Content-Length",
  alwaysStrict: true,
  parse: readExactInteger,
  format: writeInteger,
});

/** Max-Forwards: how many more proxies may pass on a TRACE or OPTIONS. RFC 9110 §7.6.2. */
export const maxForwards: Field<number> = /* @__PURE__ */ fieldFromGrammar({
  name: "Max-Forwards",
  parse: readBoundedInteger,
  format: writeInteger,
});
