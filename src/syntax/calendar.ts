// What the dates of HTTP, cookies and mail share.

export const MONTHS: readonly string[] = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
];
export const WEEKDAYS: readonly string[] = [
  "sunday",
  "monday",
  "tuesday",
  "wednesday",
  "thursday",
  "friday",
  "saturday",
];

/** The index of the name that `word` is or abbreviates, to three letters or more. Else -1. */
export function indexOfName(names: readonly string[], word: string): number {
  const lower = word.toLowerCase();
  return lower.length < 3 ? -1 : names.findIndex((name) => name.startsWith(lower));
}

export interface TimeOfDay {
  hour: number;
  minute: number;
  second: number;
}

/** That moment in UTC, or undefined if the calendar has none. `month` counts from 0. */
export function utcDate(
  year: number,
  month: number,
  day: number,
  { hour, minute, second }: TimeOfDay,
): Date | undefined {
  if (month < 0 || year > 9999 || day > 31 || hour > 23 || minute > 59 || second > 60)
    return undefined;
  const date = new Date(0);
  // Date.UTC would read the years up to 99 as 19xx.
  const midnight = date.setUTCFullYear(year, month, day);
  if (date.getUTCDate() !== day) return undefined;
  // A Date has no leap second.
  date.setTime(midnight + ((hour * 60 + minute) * 60 + Math.min(second, 59)) * 1000);
  return date;
}

/** The minutes east of UTC in a zone such as `+0530`, given as 530. Undefined if it is none. */
export function zoneMinutes(isWest: boolean, digits: number): number | undefined {
  if (digits % 100 > 59 || digits > 9999) return undefined;
  const minutes = Math.floor(digits / 100) * 60 + (digits % 100);
  return isWest ? 0 - minutes : minutes;
}
