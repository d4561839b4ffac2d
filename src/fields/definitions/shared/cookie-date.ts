// The cookie-date algorithm, which finds a date in nearly anything. RFC 6265 §5.1.1.

import { monthAt, type TimeOfDay, utcDate } from "../../../syntax/calendar";

const DATE_TOKEN = /[^\t -/;-@[-`{-~]+/g;

function checkedDate(year: number, month: number, day: number, time: TimeOfDay): Date | undefined {
  const fullYear = year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  return fullYear < 1601 || time.second > 59 ? undefined : utcDate(fullYear, month, day, time);
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) & 15) * 10 + (text.charCodeAt(at + 1) & 15);
}

/** Text known to be `Wdy, DD Mon YYYY HH:MM:SS GMT`, perhaps with dashes or a short year. */
export function readUsualCookieDate(text: string, start: number, end: number): Date | undefined {
  const at = end - "HH:MM:SS GMT".length;
  const year =
    twoDigits(text, at - 3) + (at === start + 17 ? twoDigits(text, start + 12) * 100 : 0);
  const time = {
    hour: twoDigits(text, at),
    minute: twoDigits(text, at + 3),
    second: twoDigits(text, at + 6),
  };
  return checkedDate(year, monthAt(text, start + 8), twoDigits(text, start + 5), time);
}

export function parseCookieDate(text: string): Date | undefined {
  let time: TimeOfDay | undefined;
  let day: number | undefined;
  let month = -1;
  let year: number | undefined;
  for (const token of text.match(DATE_TOKEN) ?? []) {
    const digits = token.search(/\D|$/);
    const clock: string[] | null =
      time || digits === 0 ? null : /^(\d\d?):(\d\d?):(\d\d?)(?!\d)/.exec(token);
    if (clock) time = { hour: +clock[1], minute: +clock[2], second: +clock[3] };
    else if (digits === 0)
      month = month < 0 && /^[a-z]{3}/i.test(token) ? monthAt(token, 0) : month;
    else if (day === undefined && digits <= 2) day = Number.parseInt(token, 10);
    else if (year === undefined && digits >= 2 && digits <= 4) year = Number.parseInt(token, 10);
  }
  return time && day !== undefined && year !== undefined
    ? checkedDate(year, month, day, time)
    : undefined;
}
