// The delimiter search. Its contract is `Core.findNeedle`, and src/engine/js-needle.ts is its twin.

import { NEEDLE } from "./layout";

/** Which of 16 positions have the needle's first byte, and `probe` at `distance` from it. */
function candidates(at: usize, distance: usize, first: v128, probe: v128): v128 {
  return v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + distance), probe));
}

export function findNeedle(from: usize, to: usize, length: usize): usize {
  const end = to - length + 1;
  const first = v128.load8_splat(NEEDLE);
  let distance = length - 1;
  let probe = v128.load8_splat(distance, NEEDLE);
  for (let at = from; at < end; at += 64) {
    const a = inline.always(candidates(at, distance, first, probe));
    const b = inline.always(candidates(at + 16, distance, first, probe));
    const c = inline.always(candidates(at + 32, distance, first, probe));
    const d = inline.always(candidates(at + 48, distance, first, probe));
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;

    const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
    for (let bits = ((<u64>high) << 32) | low; bits !== 0; bits &= bits - 1) {
      const start = at + <usize>ctz(bits);
      if (start >= end) return 0;
      // Only the needle's first byte is an LF, so no byte is compared for many candidates.
      let same: usize = 0;
      let run: usize = 16;
      while (run === 16 && same < length) {
        run = ctz(~i8x16.bitmask(i8x16.eq(v128.load(start + same), v128.load(same, NEEDLE))));
        same += run;
      }
      if (same >= length) return start;
      // The byte that told this candidate apart is likely to rule out its like as well.
      distance = same;
      probe = v128.load8_splat(distance, NEEDLE);
    }
  }
  return 0;
}
