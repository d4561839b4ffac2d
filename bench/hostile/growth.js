// Time and memory at ten times the size: npm run bench:growth [part of a name]
// The script gives Node a large young generation: else only the larger run would pay for collections.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { outcomeOf } from "./inputs.js";
import { loadLibrary } from "./library.js";
import { MESSAGE_PATTERNS } from "./message-patterns.js";
import { SHAPES, valueReaders } from "./value-patterns.js";

/** Linear growth gives 10 and quadratic 100. Caches make for some of the gap. */
const MOST_GROWTH = 40;
/** Smaller costs are noise, and count as this much. */
const LEAST = { ms: 0.2, bytes: 65_536 };
const VALUE_LENGTH = 5000;

const library = await loadLibrary();
const filter = process.argv[2] ?? "";

/** The time of one run, and the bytes that it allocates on the heap, which bound what it holds. */
async function costOf(work) {
  const profiler = new GCProfiler();
  profiler.start();
  let bytes = -getHeapStatistics().used_heap_size;
  // The clock of processor time can tick in steps longer than a small run.
  const start = performance.now();
  await work();
  const ms = performance.now() - start;
  bytes += getHeapStatistics().used_heap_size;
  for (const { beforeGC, afterGC } of profiler.stop().statistics)
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  return { ms, bytes };
}

async function leastCostOf(work, runs) {
  const costs = [];
  while (costs.length < runs) costs.push(await costOf(work));
  const least = (key) => Math.max(LEAST[key], Math.min(...costs.map((cost) => cost[key])));
  return { ms: least("ms"), bytes: least("bytes") };
}

const isSteep = ({ time, memory }) => Math.max(time, memory) > MOST_GROWTH;

async function growthOf(run, usual, tenfold, runs) {
  const large = await leastCostOf(() => run(tenfold), runs);
  const small = await leastCostOf(() => run(usual), runs);
  const nsPerByte = (large.ms * 1e6) / tenfold.length;
  return { time: large.ms / small.ms, memory: large.bytes / small.bytes, nsPerByte };
}

function report(name, growth) {
  const { time, memory, nsPerByte } = growth;
  const cells = [`${time.toFixed(1)}x`, `${memory.toFixed(1)}x`, nsPerByte.toFixed(0)];
  printRow(cells, name + (isSteep(growth) ? "  FAILED" : ""));
  if (isSteep(growth)) process.exitCode = 1;
}

function printRow(cells, name) {
  console.log(`${cells.map((cell) => cell.padStart(8)).join("")}  ${name}`);
}

// Touching the young generation for the first time is slow, and would count against the first pattern.
for (let round = 0; round < 400; round++) Array.from({ length: 20_000 }, (_, at) => [at]);

printRow(["time", "memory", "ns/byte"], "pattern");
for (const [name, { size, input, run }] of Object.entries(MESSAGE_PATTERNS)) {
  for (const engine of ["wasm", "js"]) {
    const title = `${name} (${engine})`;
    if (!title.includes(filter)) continue;
    const read = (bytes) => run(library, bytes, engine);
    const growth = await growthOf(read, input(size), input(size * 10), 3);
    // A result large enough to need fresh pages is one step up, but quadratic growth goes on.
    if (isSteep(growth))
      report(title, await growthOf(read, input(size * 10), input(size * 100), 2));
    else report(title, growth);
  }
}

// A row holds the worst of each figure among all readers.
for (const [shape, make] of Object.entries(SHAPES)) {
  if (!`value: ${shape}`.includes(filter)) continue;
  const values = [make(VALUE_LENGTH), make(VALUE_LENGTH * 10)];
  const worst = { time: 0, memory: 0, nsPerByte: 0 };
  let slowest;
  for (const [name, reader] of Object.entries(valueReaders(library))) {
    const read = (value) => outcomeOf(() => reader(value));
    let growth = await growthOf(read, ...values, 1);
    // One run may have met a collection or the compiler.
    const isWorst = (key) => growth[key] > worst[key];
    if (Object.keys(worst).some(isWorst)) growth = await growthOf(read, ...values, 3);
    // Outgrowing a cache is one step up, but quadratic growth goes on.
    if (isSteep(growth)) growth = await growthOf(read, values[1], make(VALUE_LENGTH * 100), 2);
    if (isWorst("nsPerByte")) slowest = name;
    for (const key of Object.keys(worst)) worst[key] = Math.max(worst[key], growth[key]);
    if (isSteep(growth)) report(`value: ${shape}, in ${name}`, growth);
  }
  report(`value: ${shape} (slowest: ${slowest})`, worst);
}
