import { type Field, fieldFromGrammar } from "../../fields/field";
import { cannotWrite } from "../../fields/write";
import { indexOfName, MONTHS, utcDate, WEEKDAYS } from "../../syntax/calendar";
import { type Cursor, END } from "../../syntax/cursor";
import { readZone } from "./zone";

/** A moment, and the zone of the clock that it was read from. */
export interface MailDate {
  instant: Date;
  /** Minutes east of UTC. 0 where the zone is missing or unknown. */
  offsetMinutes: number;
}

/** A date to write. Without an offset it is written in UTC. */
export type MailDateInit = Date | { readonly instant: Date; readonly offsetMinutes?: number };

type Parts = Record<string, string | undefined>;

const MINUTE = 60_000;
/** Far more than any date has, without its comments. It bounds the work of the patterns. */
const MAX_LENGTH = 200;

// The patterns see single spaces and no comments.
const EXACT =
  /^(?:(?<weekday>[a-z]{3}) ?, ?)?(?<day>\d\d?) ?(?<month>[a-z]{3}) ?(?<year>\d{2,}) ?(?<hour>\d\d) ?: ?(?<minute>\d\d)(?: ?: ?(?<second>\d\d))?(?<zone> [+-]\d{4}| ?(?:UT|GMT|[ECMP][SD]T|[a-ik-z]))$/i;
const DAY_FIRST =
  /^(?:[^\d ,]+[ ,]*)?(?<day>\d\d?)(?:st|nd|rd|th)?[ ./-]*(?<month>[a-z]+)[ .,/-]*(?<year>\d{2,4})(?: at |[ ,]+)(?<rest>.*)/i;
const MONTH_FIRST =
  /^(?:[^\d ,]+[ ,]+)?(?<month>[a-z]+)[ .]*(?<day>\d\d?)(?:st|nd|rd|th)?[ ,]+(?:(?<year>\d{2,4})(?: at |[ ,]+))?(?<rest>\d.*)/i;
const YEAR_FIRST = /^(?<year>\d{4})[/-](?<month>\d\d?)[/-](?<day>\d\d?)[T ](?<rest>.*)/i;
const TIME =
  /^(?<hour>\d\d?) ?[:.] ?(?<minute>\d\d?)(?: ?[:.] ?(?<second>\d\d?)(?:\.\d+)?)?(?![\d:])(?: ?(?<half>[ap])\.?m\b\.?)?(?<zone>.*)/i;
/** As asctime and date(1) write it: after the time, on either side of the zone. */
const LATE_YEAR = / (\d{4})(?= |$)/;

function readWords(cursor: Cursor): string {
  const words: string[] = [];
  for (; cursor.peek() !== END; cursor.skipSpace()) words.push(cursor.until(" \t\r\n("));
  return words.join(" ");
}

function looseParts(text: string): Parts | undefined {
  const day = (DAY_FIRST.exec(text) ?? MONTH_FIRST.exec(text) ?? YEAR_FIRST.exec(text))?.groups;
  const time = day && TIME.exec(day.rest)?.groups;
  if (!day || !time) return undefined;
  if (day.year) return { ...day, ...time };
  const year = LATE_YEAR.exec(time.zone)?.[1];
  return year ? { ...day, ...time, year, zone: time.zone.replace(LATE_YEAR, "") } : undefined;
}

/** RFC 5322 §4.3. */
function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length > 3) return year;
  return year + (digits.length === 2 && year < 50 ? 2000 : 1900);
}

function hourOfDay(hour: number, half: string | undefined): number {
  return half === undefined || hour > 12 ? hour : (hour % 12) + (/p/i.test(half) ? 12 : 0);
}

/** What the sender's clock showed, as if it were in UTC. */
function clockOf({ year = "", month = "", day, hour, minute, second, half }: Parts) {
  const index = /\d/.test(month) ? Number(month) - 1 : indexOfName(MONTHS, month);
  if (index > 11) return undefined;
  return utcDate(fullYear(year), index, Number(day), {
    hour: hourOfDay(Number(hour), half),
    minute: Number(minute),
    second: Number(second ?? 0),
  });
}

function readDate(cursor: Cursor): MailDate {
  const start = cursor.at;
  const text = readWords(cursor);
  cursor.at = start;
  if (text.length > MAX_LENGTH) cursor.fail("a date and a time");
  const parts =
    EXACT.exec(text)?.groups ??
    (cursor.strict ? undefined : looseParts(text)) ??
    cursor.fail("a date and a time");
  const clock = clockOf(parts) ?? cursor.fail("a date and a time that exist");
  const offsetMinutes = readZone(parts.zone?.trim() ?? "") ?? cursor.fail("a date with a zone");
  if (cursor.strict) {
    if (clock.getUTCFullYear() < 1900) cursor.fail("a year from 1900 on");
    if (parts.weekday && indexOfName(WEEKDAYS, parts.weekday) !== clock.getUTCDay())
      cursor.fail("the weekday of that date");
  }
  cursor.at = cursor.text.length;
  return { instant: new Date(clock.getTime() - offsetMinutes * MINUTE), offsetMinutes };
}

function writeDate(value: MailDateInit): string {
  const { instant = value as Date, offsetMinutes = 0 } = (value ?? {}) as Partial<MailDate>;
  if (typeof instant?.getTime !== "function") cannotWrite(instant, "a Date");
  const size = Math.abs(offsetMinutes);
  if (!Number.isInteger(offsetMinutes) || size >= 100 * 60)
    cannotWrite(offsetMinutes, "a whole number of minutes, under 100 hours");
  const clock = new Date(instant.getTime() + offsetMinutes * MINUTE);
  const year = clock.getUTCFullYear();
  if (!(year >= 1900 && year <= 9999)) cannotWrite(instant, "a date in the years 1900 to 9999");
  const digits = String(Math.floor(size / 60) * 100 + (size % 60)).padStart(4, "0");
  return clock.toUTCString().replace("GMT", (offsetMinutes < 0 ? "-" : "+") + digits);
}

/**
 * Date: when the author finished the message. RFC 5322 §3.3 and §4.3.
 *
 *     date-time = [ day-name "," ] day month year hour ":" minute [ ":" second ] zone
 *
 * @example date.parse("1 Jul 2003 10:52 +0200").offsetMinutes // 120
 */
export const date: Field<MailDate, MailDate, MailDateInit> = /* @__PURE__ */ fieldFromGrammar({
  name: "Date",
  repeats: "first",
  alwaysMime: true,
  parse: readDate,
  format: writeDate,
});
