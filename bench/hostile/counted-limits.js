// The most that input at a limit keeps alive: node --expose-gc bench/hostile/counted-limits.js [part of a name]
import { heldBytes } from "../support/held-bytes.js";
import { watchBuiltIns } from "./built-ins.js";
import { outcomeOf } from "./inputs.js";
import { loadLibrary } from "./library.js";
import { LIMIT_CASES, MOST_MB } from "./limit-cases.js";

/** Memory is looked at whenever this many bytes have been read, copied or decoded. */
const STEP_BYTES = 16e6;
/** Each look is a full collection, so they thin out in a long case. */
const STEP_GROWTH = 1.2;

let step = Infinity;
let moved = 0;
let peak = 0;

function count(bytes) {
  moved += bytes;
  if (moved < step) return;
  moved = 0;
  step *= STEP_GROWTH;
  peak = Math.max(peak, heldBytes());
}

function* counted(chunks) {
  for (const chunk of chunks) {
    count(chunk.length);
    yield chunk;
  }
}

watchBuiltIns(count, ["set", "decode", "latin1Slice", "append"]);
const library = await loadLibrary();
const results = [];

for (const [title, whole] of LIMIT_CASES) {
  if (!title.includes(process.argv[2] ?? "")) continue;
  const { read, chunks, limits, expected, share = 1 } = whole.shortened ?? whole;
  const before = heldBytes();
  [step, moved, peak] = [STEP_BYTES * share, 0, before];
  const outcome = await outcomeOf(() => read(library, counted(chunks()), { limits }));
  const mb = (peak - before) / 1e6 / share;
  results.push({ title, mb });
  if (outcome === expected && mb < MOST_MB) continue;
  console.log(`${mb.toFixed(0)} MB  ${title}  FAILED, giving ${outcome}`);
  process.exitCode = 1;
}

const [most] = results.sort((a, b) => b.mb - a.mb);
console.log(`limits: the most of ${results.length} is ${most.mb.toFixed(0)} MB, ${most.title}`);
