// What request lines and status lines share. RFC 9112 §2.3, §3 and §4.

import type { Deviations } from "../headers/deviations";
import { SPACE } from "../syntax/byte-classes";
import { excerpt } from "../syntax/text";

/** The version in a plain start line whose `HTTP/1.x` ends at `end`. */
export function plainVersion(text: string, end: number): string {
  return text.charCodeAt(end - 1) === 0x31 ? "1.1" : "1.0";
}

/** The number in `HTTP/1.1` and its like, or undefined if `item` has another shape. */
export function versionNumber(item: string): string | undefined {
  return /^HTTP\/(\d+(?:\.\d+)?)$/.exec(item)?.[1];
}

export function checkVersion(version: string, offset: number, deviations: Deviations): void {
  if (version === "1.1" || version === "1.0") return;
  deviations.report("invalid-version", offset, `The version ${excerpt(version)} is not 1.0 or 1.1`);
}

export function skipSpaces(line: string, from: number): number {
  let at = from;
  while (line.charCodeAt(at) === SPACE) at++;
  return at;
}

/** Judges the spaces at the offsets `from`..`to`, between two items. */
export function checkSeparator(from: number, to: number, deviations: Deviations): void {
  if (to - from === 1) return;
  deviations.report(
    "extra-space",
    from + 1,
    "The start line has more than one space between items",
  );
}
