// The fuzzing loop. It runs in a thread of its own, so that run.js can stop it if an input hangs.

import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { startCoverage } from "./coverage.js";
import { recordInput } from "./current-input.js";
import { mutate } from "./mutate.js";
import { createRandom } from "./random.js";
import { loadCorpus, save, saveCorpus } from "./store.js";

/** Reading V8's counters costs many executions, so a batch is searched only if it ran new code. */
const BATCH = 200;
const SHRINK_ATTEMPTS = 1500;
const MS_PER_SHARE = 300;

// Most inputs end in a ParseError, and its stack is dear. A replay shows more.
Error.stackTraceLimit = 1;

const { bundleUrl, out, names, seed, deadline, shared } = workerData;
const coverage = startCoverage(bundleUrl);
const { TARGETS } = await import(bundleUrl);
const random = createRandom(seed);
const kinds = new Set();
const onLoad = coverage.take();
coverage.add(onLoad, coverage.createRecord());

// An empty event loop means that the current input awaits something that will never come.
let onStall;
process.on("beforeExit", () => onStall && setImmediate(onStall));

/** The failure that an input causes, if any. */
async function execute(name, input) {
  recordInput(shared, name, input);
  try {
    await new Promise((resolve, reject) => {
      onStall = () => reject(new Error("A promise never settled"));
      TARGETS[name].run(input).then(resolve, reject);
    });
  } catch (error) {
    const kind = error?.rule ?? `${error?.name} ${error?.stack?.match(/^ +at (\S+)/m)?.[1]}`;
    return { kind, detail: error?.rule ? error.message : String(error?.stack ?? error) };
  } finally {
    onStall = undefined;
  }
}

/** Deletes ever smaller stretches, for as long as the failure stays of its kind. */
async function shrink(name, finding) {
  let best = finding;
  let attempts = Math.min(SHRINK_ATTEMPTS, 3e6 / finding.text.length);
  for (let size = best.text.length >> 1; size > 0; size >>= 1) {
    for (let at = 0; at < best.text.length && attempts-- > 0; ) {
      const text = best.text.slice(0, at) + best.text.slice(at + size);
      const failure = await execute(name, { text, variant: best.variant });
      if (failure?.kind === best.kind) best = { ...best, ...failure, text };
      else at += size;
    }
  }
  return best;
}

async function runBatch({ name, tally }, inputs) {
  const passed = [];
  for (const input of inputs) {
    const failure = await execute(name, input);
    tally.executions++;
    if (!failure) {
      passed.push(input);
      continue;
    }
    tally.failures++;
    if (kinds.has(name + failure.kind)) continue;
    kinds.add(name + failure.kind);
    parentPort.postMessage({ finding: await shrink(name, { target: name, ...input, ...failure }) });
  }
  return passed;
}

/** Halves a batch until it finds the inputs that ran new code, and keeps those. */
async function keepNew(state, inputs) {
  for (const input of inputs) await execute(state.name, input);
  const ran = coverage.take();
  if (!coverage.isNew(ran, state.record)) return;
  if (inputs.length === 1) state.corpus.push(inputs[0]);
  else {
    await keepNew(state, inputs.slice(0, inputs.length >> 1));
    await keepNew(state, inputs.slice(inputs.length >> 1));
  }
  coverage.add(ran, state.record);
}

async function fuzzBatch(state, inputs) {
  const passed = await runBatch(state, inputs);
  const ran = coverage.take();
  if (!coverage.isNew(ran, state.record)) return;
  passed.sort((a, b) => a.text.length - b.text.length);
  await keepNew(state, passed);
  coverage.add(ran, state.record);
}

const states = [];
for (const name of names) {
  const corpus = [...TARGETS[name].seeds, ...loadCorpus(out, name)];
  const tally = { executions: 0, failures: 0 };
  const state = { name, tally, corpus, record: coverage.createRecord() };
  await runBatch(state, corpus);
  coverage.add(coverage.take(), state.record);
  states.push(state);
}

while (Date.now() < deadline) {
  for (const state of states) {
    const { name, corpus, tally } = state;
    const turnEnd = Math.min(deadline, Date.now() + TARGETS[name].share * MS_PER_SHARE);
    while (Date.now() < turnEnd) {
      const inputs = Array.from({ length: BATCH }, () => mutate(corpus, random));
      await fuzzBatch(state, inputs);
    }
    saveCorpus(out, name, corpus.slice(TARGETS[name].seeds.length));
    parentPort.postMessage({ progress: { name, ...tally, corpus: corpus.length } });
    state.tally = { executions: 0, failures: 0 };
  }
}

const lines = coverage.lines();
const missed = lines.filter(({ hasRun }) => !hasRun);
save(join(out, "missed.txt"), missed.map(({ file, text }) => `${file}: ${text}\n`).join(""));
parentPort.postMessage({ lines: { run: lines.length - missed.length, all: lines.length } });
