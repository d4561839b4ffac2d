import { WORDS } from "./dictionary.js";

/** Sizes at which the engines change course: vectors, index records, first copies and windows. */
const EDGES = [16, 64, 128, 256, 1024];
const LARGE_EDGES = [4096, 8192, 16_384, 65_536];
const MAX_LENGTH = 150_000;

const splice = (text, at, removed, added) => text.slice(0, at) + added + text.slice(at + removed);
const lineStart = (text, at) => text.lastIndexOf("\n", at) + 1;
const lineAt = (text, at) => {
  const start = lineStart(text, at);
  return text.slice(start, text.indexOf("\n", start) + 1 || text.length);
};

function stretch({ text, at, random }) {
  const edge = random.pick(random.oneIn(8) ? LARGE_EDGES : EDGES);
  const length = Math.max(1, edge - (random.oneIn(2) ? at : 0) + random.below(9) - 6);
  const unit = text.slice(at, at + random.pick([1, 1, 2, 5, 40])) || "a";
  return splice(text, at, 0, unit.repeat(Math.ceil(length / unit.length)).slice(0, length));
}

const insertWord = ({ text, at, random }) => splice(text, at, 0, random.pick(WORDS));

/** Parsers differ most about what may stand at the edge of a value. */
function padSeparator({ text, at, random }) {
  const separator = at + Math.max(0, text.slice(at).search(/[\r:,;]/));
  return splice(text, separator + random.below(2), 0, random.pick(" \t\t,;0\0\x0b\xa0"));
}

const MUTATIONS = [
  insertWord,
  insertWord,
  stretch,
  padSeparator,
  ({ text, at, random }) => splice(text, at, 1 + random.below(8), random.pick(WORDS)),
  ({ text, at, random }) =>
    splice(text, at, random.below(2), String.fromCharCode(random.below(256))),
  ({ text, at, random }) => splice(text, at, 1, String.fromCharCode(32 + random.below(95))),
  ({ text, at, random }) =>
    splice(text, at, 1, String.fromCharCode(text.charCodeAt(at) ^ (1 << random.below(8)))),
  ({ text, at, random }) => splice(text, at, 1 + random.below(random.pick([1, 4, 40])), ""),
  ({ text, at, random }) => (random.oneIn(2) ? text.slice(0, at) : text + random.pick(WORDS)),
  ({ text, at, random }) =>
    splice(text, at + Math.max(0, text.slice(at).search(/[\r\n;,:=]/)), 0, random.pick(WORDS)),
  ({ text, at }) => splice(text, lineStart(text, at), lineAt(text, at).length, ""),
  ({ text, at, random }) => {
    const times = random.oneIn(8) ? 120 + random.below(12) : 1;
    return splice(text, lineStart(text, at), 0, lineAt(text, at).slice(0, 500).repeat(times));
  },
  ({ text, at, other, random }) =>
    splice(text, lineStart(text, at), 0, lineAt(other, random.below(other.length))),
  ({ text, at, other, random }) => {
    const from = random.below(other.length);
    return splice(text, at, random.below(4), other.slice(from, from + 1 + random.below(40)));
  },
  ({ text, at, other, random }) =>
    random.oneIn(2) ? text + other : text.slice(0, at) + other.slice(random.below(other.length)),
];

/** The shorter of two, so that long inputs do not use up the time. */
function pickShort(corpus, random) {
  const [first, second] = [random.pick(corpus), random.pick(corpus)];
  return first.text.length <= second.text.length ? first : second;
}

/** A new input from the corpus: `text` is a byte string, and `variant` seeds its options and cuts. */
export function mutate(corpus, random) {
  let { text, variant } = pickShort(corpus, random);
  for (let count = random.pick([1, 1, 1, 2, 2, 3, 6]); count > 0; count--) {
    const at = random.below(text.length + 1);
    const other = pickShort(corpus, random).text;
    text = random.pick(MUTATIONS)({ text, at, other, random }).slice(0, MAX_LENGTH);
  }
  if (random.oneIn(2)) variant = random.below(2 ** 31);
  return { text, variant };
}
