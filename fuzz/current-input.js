// The input being run, in memory that both threads see: a count, a variant, a length, the text.

const TEXT_START = 12;

export const createShared = () => new SharedArrayBuffer(1 << 18);

export function recordInput(shared, target, { text, variant }) {
  const numbers = new Uint32Array(shared, 0, 3);
  numbers[0]++;
  numbers[1] = variant;
  numbers[2] = Buffer.from(shared).write(`${target} ${text}`, TEXT_START, "latin1");
}

export const inputCount = (shared) => Atomics.load(new Uint32Array(shared), 0);

export function currentInput(shared) {
  const [, variant, length] = new Uint32Array(shared, 0, 3);
  const record = Buffer.from(shared, TEXT_START, length).toString("latin1");
  const space = record.indexOf(" ");
  return { target: record.slice(0, space), text: record.slice(space + 1), variant };
}
