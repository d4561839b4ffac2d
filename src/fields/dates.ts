import { COMMA, type Cursor, END, SEMICOLON } from "../syntax/cursor";
import { type Field, fieldFromGrammar } from "./field";
import { readHttpDate, writeHttpDate } from "./http-date";
import { readDeltaSeconds } from "./numbers";
import { writeInteger } from "./write";

function readDateValue(cursor: Cursor): Date {
  const date = readHttpDate(cursor);
  cursor.skipSpace();
  // Old browsers add "; length=123".
  if (!cursor.strict && cursor.peek() === SEMICOLON) cursor.until(",");
  return date;
}

/** A runtime may have joined several lines, of which the first counts. */
function readFirstDate(cursor: Cursor): Date {
  const date = readDateValue(cursor);
  cursor.skipSpace();
  return cursor.peek() === END || cursor.peek() === COMMA ? date : cursor.fail("a date alone");
}

function dateField(name: string): Field<Date> {
  return fieldFromGrammar({ name, parse: readDateValue, format: writeHttpDate });
}

/** Date: when the message was made. RFC 9110 §6.6.1. */
export const date: Field<Date> = /* @__PURE__ */ dateField("Date");

/** Last-Modified: when the representation last changed. RFC 9110 §8.8.2. */
export const lastModified: Field<Date> = /* @__PURE__ */ dateField("Last-Modified");

/** If-Modified-Since: send the representation only if it changed later. RFC 9110 §13.1.3. */
export const ifModifiedSince: Field<Date> = /* @__PURE__ */ dateField("If-Modified-Since");

/** If-Unmodified-Since: act only if nothing changed later. RFC 9110 §13.1.4. */
export const ifUnmodifiedSince: Field<Date> = /* @__PURE__ */ dateField("If-Unmodified-Since");

/** Expires: when the response goes stale. An invalid date is `new Date(0)`. RFC 9111 §5.3. */
export const expires: Field<Date> = /* @__PURE__ */ fieldFromGrammar({
  name: "Expires",
  repeats: "first",
  parse(cursor) {
    if (cursor.strict) return readDateValue(cursor);
    const expiry = cursor.attempt(readFirstDate) ?? new Date(0);
    cursor.at = cursor.text.length;
    return expiry;
  },
  format: writeHttpDate,
});

/**
 * Retry-After: the seconds to wait, or the date to wait for. RFC 9110 §10.2.3.
 *
 *     Retry-After = HTTP-date / delay-seconds
 */
export const retryAfter: Field<number | Date> = /* @__PURE__ */ fieldFromGrammar<number | Date>({
  name: "Retry-After",
  parse: (cursor) => (/[a-z]/i.test(cursor.text) ? readHttpDate(cursor) : readDeltaSeconds(cursor)),
  format: (wait) => (typeof wait === "number" ? writeInteger(wait) : writeHttpDate(wait)),
});
