/** Repeatable choices, from the Mulberry32 generator. */
export function createRandom(seed) {
  let state = seed | 0;
  const below = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
  return {
    below,
    oneIn: (odds) => below(odds) === 0,
    pick: (list) => list[below(list.length)],
  };
}
