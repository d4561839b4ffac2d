// RFC 9110 §5.6.7:
//
//     Sun, 06 Nov 1994 08:49:37 GMT     Sunday, 06-Nov-94 08:49:37 GMT     Sun Nov  6 08:49:37 1994

import { LETTER } from "../../../syntax/byte-classes";
import {
  indexOfName,
  MONTHS,
  type TimeOfDay,
  utcDate,
  WEEKDAYS,
  zoneMinutes,
} from "../../../syntax/calendar";
import { COMMA, type Cursor } from "../../../syntax/cursor";
import { cannotWrite } from "../../core/write";

const DASH = 0x2d;
const COLON = 0x3a;

/** The layout of the three forms. The names in them are checked as they are read. */
const EXACT =
  /^([A-Z][a-z]{2}(, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT| [A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4})|[A-Z][a-z]{2,5}day, \d\d-[A-Z][a-z]{2}-\d\d \d\d:\d\d:\d\d GMT)$/;

function skipSeparator(cursor: Cursor): void {
  cursor.skipSpace();
  if (cursor.eat(DASH) || cursor.eat(COMMA)) cursor.skipSpace();
}

function readMonth(cursor: Cursor): number {
  const month = indexOfName(MONTHS, cursor.run(LETTER));
  return month < 0 ? cursor.fail("a month") : month;
}

function readTime(cursor: Cursor): TimeOfDay {
  const hour = cursor.digits();
  cursor.expect(COLON);
  const minute = cursor.digits();
  cursor.expect(COLON);
  return { hour, minute, second: cursor.digits() };
}

/** Two digits mean the latest such year that is at most 50 years ahead. */
function readYear(cursor: Cursor): number {
  const start = cursor.at;
  const year = cursor.digits();
  if (cursor.at - start === 4) return year;
  if (cursor.at - start !== 2) cursor.fail("a year");
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - year) % 100);
}

/** The minutes east of UTC. Other names are refused, as RFC 9111 §4.2 asks: they are ambiguous. */
function readZone(cursor: Cursor): number {
  cursor.skipSpace();
  if (!/^(GMT|UTC?|Z|)$/i.test(cursor.run(LETTER))) cursor.fail("the zone GMT");
  const isWest = cursor.eat(DASH);
  if (!isWest && !cursor.eat(0x2b)) return 0;
  const start = cursor.at;
  let digits = cursor.digits();
  if (cursor.at - start <= 2) digits = digits * 100 + (cursor.eat(COLON) ? cursor.digits() : 0);
  return zoneMinutes(isWest, digits) ?? cursor.fail("a zone");
}

export function readHttpDate(cursor: Cursor): Date {
  const start = cursor.at;
  if (indexOfName(WEEKDAYS, cursor.run(LETTER)) < 0) cursor.at = start;
  skipSeparator(cursor);
  const isDayFirst = cursor.atDigit();
  let day = isDayFirst ? cursor.digits() : 0;
  skipSeparator(cursor);
  const month = readMonth(cursor);
  skipSeparator(cursor);
  if (!isDayFirst) day = cursor.digits();
  skipSeparator(cursor);

  const isTimeFirst = cursor.text.slice(cursor.at + 1, cursor.at + 3).includes(":");
  let year = isTimeFirst ? 0 : readYear(cursor);
  cursor.skipSpace();
  const time = readTime(cursor);
  let zone = readZone(cursor);
  if (isTimeFirst) {
    cursor.skipSpace();
    year = readYear(cursor);
    zone ||= readZone(cursor);
  }

  if (cursor.strict && !EXACT.test(cursor.text.slice(start, cursor.at).trimEnd())) {
    cursor.fail('a date such as "Sun, 06 Nov 1994 08:49:37 GMT"');
  }
  const date = utcDate(year, month, day, time) ?? cursor.fail("a date that exists");
  return zone === 0 ? date : new Date(date.getTime() - zone * 60_000);
}

export function isDate(value: unknown): value is Date {
  return typeof (value as Date | undefined)?.getUTCFullYear === "function";
}

/** Whole seconds, in the first form. */
export function writeHttpDate(date: Date): string {
  const year = isDate(date) ? date.getUTCFullYear() : Number.NaN;
  return year >= 0 && year <= 9999
    ? date.toUTCString()
    : cannotWrite(date, "a Date in the years 0 to 9999");
}
