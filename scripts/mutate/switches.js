// What instrumented code calls, as `$mutant`.

/** Each operator, and the one that its mutant has instead. */
export const SWAPS = {
  "<": "<=",
  "<=": "<",
  ">": ">=",
  ">=": ">",
  "+": "-",
  "-": "+",
  "*": "/",
  "|": "&",
  "&": "|",
  "<<": ">>",
  ">>": "<<",
};

export function createSwitches(count) {
  const switches = {
    /** The mutant that is switched on, or -1. */
    active: -1,
    /** Marks each mutant that would have given another value. No other can fail the test. */
    reached: new Uint8Array(count),
    turns: 0,
    mostTurns: Infinity,
    isOn(id) {
      this.reached[id] = 1;
      return id === this.active;
    },
    force(id, forced, value) {
      return Boolean(value) !== forced && this.isOn(id) ? forced : value;
    },
    turn() {
      if (++this.turns > this.mostTurns) throw new Error("Endless loop");
    },
  };
  for (const [operator, swapped] of Object.entries(SWAPS)) {
    const body = `const value = a ${operator} b, other = a ${swapped} b;
      return value !== other && this.isOn(id) ? other : value;`;
    switches[operator] = new Function("id", "a", "b", body);
  }
  return switches;
}
