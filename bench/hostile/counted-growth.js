// Work at ten times the size, counted and not timed: node bench/hostile/counted-growth.js [part of a name]
import { Session } from "node:inspector/promises";
import { pathToFileURL } from "node:url";
import { DIST } from "../support/built.js";
import { watchBuiltIns } from "./built-ins.js";
import { outcomeOf } from "./inputs.js";
import { loadLibrary } from "./library.js";
import { MESSAGE_PATTERNS } from "./message-patterns.js";
import { SHAPES, valueReaders } from "./value-patterns.js";

/** Linear growth gives 10 and quadratic 100. */
const MOST_GROWTH = 15;
/** From here up, a still larger run would only take long. */
const SURELY_STEEP = 25;
/** Smaller counts are set-up, and count as this much. */
const LEAST = 1000;
/** The share of its usual size at which a pattern starts. Counts need no long run to be exact. */
const SHARE = 0.1;
const VALUE_LENGTH = 400;

const sum = (counts) => counts.reduce((total, count) => total + count, 0);
const ratio = (small, large) => large / Math.max(small, LEAST);

// V8 counts only in code that it compiles afterwards.
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
let elements = 0;
watchBuiltIns((count) => {
  elements += count;
});
const library = await loadLibrary();
const libraryUrl = pathToFileURL(DIST).href;

/** How many blocks of code each of the library's functions has run since the last call. */
async function takeBlocks() {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const blocks = new Map();
  for (const { url, functions } of result.filter(({ url }) => url.startsWith(libraryUrl))) {
    for (const { ranges } of functions)
      blocks.set(`${url}:${ranges[0].startOffset}`, sum(ranges.map(({ count }) => count)));
  }
  if (blocks.size === 0) throw new Error("Nothing was counted");
  return blocks;
}

/** The elements that each reader has built-ins go over, and the blocks that all run together. */
async function costOf(readers, input) {
  const elementsByReader = [];
  for (const read of readers) {
    elements = 0;
    await read(input);
    elementsByReader.push(elements);
  }
  return { elements: elementsByReader, blocks: await takeBlocks() };
}

async function costsOf(readers, make, size) {
  return [await costOf(readers, make(size)), await costOf(readers, make(size * 10))];
}

async function growthOf(read, make, size) {
  const [small, large] = await costsOf([read], make, size);
  const blocks = ratio(sum([...small.blocks.values()]), sum([...large.blocks.values()]));
  return Math.max(blocks, ratio(small.elements[0], large.elements[0]));
}

const filter = process.argv[2] ?? "";
let checked = 0;

/** A cost that is bounded by a window rises until the input fills one. Quadratic growth goes on. */
async function check(title, measure, size) {
  let growth = await measure(size);
  if (growth > MOST_GROWTH) growth = await measure(size * 10);
  if (growth > MOST_GROWTH && growth < SURELY_STEEP) growth = await measure(size * 100);
  if (growth <= MOST_GROWTH) return;
  console.log(`${growth.toFixed(1)}x  ${title}  FAILED`);
  process.exitCode = 1;
}

for (const [name, { size, input, run, countsLevels }] of Object.entries(MESSAGE_PATTERNS)) {
  for (const engine of ["wasm", "js"]) {
    const title = `${name} (${engine})`;
    if (!title.includes(filter)) continue;
    const read = (bytes) => run(library, bytes, engine);
    // Each delimiter is compared with every open boundary, so the work is taken per level.
    const measure = async (n) => (await growthOf(read, input, n)) / (countsLevels ? 10 : 1);
    await check(title, measure, Math.ceil(size * SHARE));
    checked++;
  }
}

// Collecting counts is slow, so readers run together, and apart only where something looks steep.
const readers = Object.entries(valueReaders(library)).map(([name, reader]) => ({
  name,
  read: (value) => outcomeOf(() => reader(value)),
}));
for (const [shape, make] of Object.entries(SHAPES)) {
  if (!`value: ${shape}`.includes(filter)) continue;
  const [small, large] = await costsOf(
    readers.map(({ read }) => read),
    make,
    VALUE_LENGTH,
  );
  const hasSteepFunction = [...large.blocks].some(
    ([key, count]) => ratio(small.blocks.get(key) ?? 0, count) > MOST_GROWTH,
  );
  for (const [at, { name, read }] of readers.entries()) {
    if (hasSteepFunction || ratio(small.elements[at], large.elements[at]) > MOST_GROWTH)
      await check(`value: ${shape}, in ${name}`, (n) => growthOf(read, make, n), VALUE_LENGTH);
  }
  checked++;
}

console.log(`growth: ${checked} patterns, ${process.exitCode ? "not all" : "all"} linear`);
