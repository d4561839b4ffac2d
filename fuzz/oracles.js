import { inspect, isDeepStrictEqual } from "node:util";
import { ParseError } from "../src/index";

/** A broken promise. `rule` names it, so that its repeats count as one finding. */
export class Violation extends Error {
  constructor(rule, ...evidence) {
    const options = { depth: 8, maxStringLength: 300, maxArrayLength: 20 };
    super([rule, ...evidence.map((value) => inspect(value, options))].join("\n"));
    this.rule = rule;
  }
}

export function check(rule, holds, evidence) {
  if (!holds) throw new Violation(rule, evidence);
}

const isObject = (value) => typeof value === "object" && value !== null;

/** Reports the innermost members that differ, and the path to them. */
export function checkSame(rule, actual, expected, path = "") {
  if (isDeepStrictEqual(actual, expected)) return;
  if (isObject(actual) && isObject(expected) && actual.length === expected.length) {
    for (const key of Object.keys({ ...actual, ...expected })) {
      checkSame(rule, actual[key], expected[key], `${path}.${key}`);
    }
  }
  throw new Violation(
    `${rule}${path.match(/^\.[a-z]\w*/)?.[0].replace(".", ": ") ?? ""}`,
    path,
    actual,
    expected,
  );
}

export const toBytes = (text) => Buffer.from(text, "latin1");
export const fromBytes = (bytes) =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");

/** What there is to compare in a ParseError. Anything else is thrown on. */
export function describeError(thrown) {
  if (!(thrown instanceof ParseError)) throw thrown;
  const { code, offset, limit, message } = thrown;
  check("a message holds no control character", !/\p{Cc}/u.test(message), message);
  check("an offset is a whole number", Number.isInteger(offset) && offset >= 0, thrown);
  return { code, offset, limit, message };
}

/** Runs a parser, which may throw only a ParseError. */
export function parsing(action) {
  try {
    return { value: action() };
  } catch (thrown) {
    return { error: describeError(thrown) };
  }
}

/** A TypeError that the runtime raised is a bug, not a refusal. */
const ACCIDENT = /Cannot read properties|is not a function|is not iterable|Cannot convert/;

/** Runs a formatter, which may refuse only by a TypeError. Gives undefined if it does. */
export function formatting(action) {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof TypeError && !ACCIDENT.test(thrown.message)) return undefined;
    throw thrown;
  }
}

/** Half the time the defaults, else other leniencies or limits that small inputs can reach. */
export function chooseOptions(random) {
  const some = ["bare-lf", "obs-fold", "incomplete", "invalid-value", "missing-colon"];
  const lenient = random.pick([undefined, undefined, undefined, true, true, false, some]);
  if (!random.oneIn(5)) return { lenient };
  const [limit, bound] = random.pick([
    ["headBytes", 200],
    ["headFields", 6],
    ["parts", 5],
    ["depth", 4],
    ["partBytes", 40],
    ["totalBytes", 400],
    ["bufferedBytes", 400],
  ]);
  return { lenient, limits: { [limit]: random.below(bound) } };
}

/** Cuts into single bytes, small pieces, or a few that are long enough for the fast paths. */
export function cut(text, random) {
  const least = 1 + (text.length >> 9);
  const most = random.pick([1, 4, 40, 300, text.length, text.length]);
  const pieces = [];
  for (let at = 0; at < text.length; ) {
    const end = at + least + random.below(most);
    pieces.push(text.slice(at, end));
    if (random.oneIn(30)) pieces.push("");
    at = end;
  }
  return pieces;
}

/** Holds `read(pieces, engine)` to one outcome on both engines, whole and cut, and gives it. */
export async function readEveryWay(text, random, read) {
  const whole = await read([text], "wasm");
  checkSame("the engines agree", await read([text], "js"), whole);
  for (const engine of ["wasm", "js"]) {
    checkSame("cuts do not matter", await read(cut(text, random), engine), whole);
  }
  return whole;
}

/** Writes a piece to a parser, drains it, and then overwrites the chunk as its owner may. */
export function feed(parser, piece, drain) {
  const chunk = toBytes(piece);
  parser.write(chunk);
  drain();
  check("input is not written to", fromBytes(chunk) === piece);
  chunk.fill(0x21);
}
