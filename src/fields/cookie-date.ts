// The cookie-date algorithm, which finds a date in nearly anything. RFC 6265 §5.1.1.

import { indexOfName, MONTHS, type TimeOfDay, utcDate } from "../syntax/calendar";

const DATE_TOKEN = /[^\t -/;-@[-`{-~]+/g;

function leadingDigits(token: string): number {
  let count = 0;
  while (count < token.length && (token.charCodeAt(count) - 0x30) >>> 0 < 10) count++;
  return count;
}

function timeIn(token: string): TimeOfDay | undefined {
  const parts = /^(\d\d?):(\d\d?):(\d\d?)(?!\d)/.exec(token);
  return parts ? { hour: +parts[1], minute: +parts[2], second: +parts[3] } : undefined;
}

export function parseCookieDate(text: string): Date | undefined {
  let time: TimeOfDay | undefined;
  let day: number | undefined;
  let month = -1;
  let year: number | undefined;
  for (const token of text.match(DATE_TOKEN) ?? []) {
    const digits = leadingDigits(token);
    if (digits === 0) {
      if (month < 0) month = indexOfName(MONTHS, token.slice(0, 3));
      continue;
    }
    if (time === undefined && token[digits] === ":") {
      time = timeIn(token);
      if (time) continue;
    }
    if (day === undefined && digits <= 2) day = Number.parseInt(token, 10);
    else if (year === undefined && digits >= 2 && digits <= 4) year = Number.parseInt(token, 10);
  }
  if (time === undefined || day === undefined || year === undefined) return undefined;
  if (year < 100) year += year < 70 ? 2000 : 1900;
  return year < 1601 || time.second > 59 ? undefined : utcDate(year, month, day, time);
}
