import { NEEDLE, NEEDLE_SHIFTS } from "../../assembly/layout";

/** The twin of assembly/delimiter.ts, by Horspool's method: most bytes are never looked at. */
export function findNeedle(bytes: Uint8Array, from: number, to: number, length: number): number {
  const distance = length - 1;
  const last = bytes[NEEDLE + distance];
  for (let end = from + distance; end < to; end += bytes[NEEDLE_SHIFTS + bytes[end]]) {
    if (bytes[end] !== last) continue;
    const start = end - distance;
    let same = 0;
    while (same < distance && bytes[start + same] === bytes[NEEDLE + same]) same++;
    if (same === distance) return start;
  }
  return 0;
}
