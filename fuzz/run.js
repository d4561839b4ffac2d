// The command: see README.md.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { inlineWasm } from "../scripts/inline-wasm.js";
import { hideBuffer } from "../test/support/without-buffer.js";
import { createShared, currentInput, inputCount } from "./current-input.js";
import { saveFinding } from "./store.js";

const HANG_MS = 10_000;
const root = fileURLToPath(new URL("..", import.meta.url));

const { values: options } = parseArgs({
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: String(Date.now() % 2 ** 31) },
    target: { type: "string", multiple: true },
    out: { type: "string", default: join(root, "fuzz", "out") },
    "no-buffer": { type: "boolean", default: false },
    replay: { type: "string" },
  },
});

function exitWithUsage(problem) {
  console.error(problem);
  process.exit(2);
}

const withoutBuffer = {
  name: "hide-buffer",
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const hidden = await hideBuffer(readFileSync(path, "utf8"), path);
      return hidden && { contents: hidden.code };
    }),
};

/** The table of fields finds the manual by its own path, so it stays out of the bundle. */
const tableInPlace = {
  name: "table-in-place",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/field-table\.js$/ }, ({ path, resolveDir }) => ({
      path: pathToFileURL(join(resolveDir, path)).href,
      external: true,
    })),
};

/** A private bundle of src/ and the targets, which no later edit or build disturbs. */
async function bundle(noBuffer) {
  const folder = mkdtempSync(join(tmpdir(), "headwire-fuzz-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const outfile = join(folder, "targets.mjs");
  await build({
    absWorkingDir: root,
    entryPoints: ["fuzz/targets.js"],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    plugins: [inlineWasm, tableInPlace, ...(noBuffer ? [withoutBuffer] : [])],
  });
  return pathToFileURL(outfile).href;
}

/** Runs a worker to the deadline, or until an input hangs it or crashes it. */
function runWorker(settings, onMessage) {
  const shared = createShared();
  const workerData = { ...settings, shared };
  const worker = new Worker(new URL("worker.js", import.meta.url), { workerData });
  const blame = (kind, detail) => onMessage({ finding: { ...currentInput(shared), kind, detail } });
  let count = 0;
  const watchdog = setInterval(() => {
    if (count > 0 && count === inputCount(shared)) worker.terminate();
    count = inputCount(shared);
  }, HANG_MS);
  return new Promise((resolve, reject) => {
    let crash;
    worker.on("message", onMessage);
    worker.on("error", (error) => {
      crash = error;
    });
    worker.on("exit", (status) => {
      clearInterval(watchdog);
      if (crash && inputCount(shared) === 0) return reject(crash);
      if (crash) blame("uncaught error", crash.stack);
      else if (status !== 0) blame("hang", "The input never finished.");
      resolve();
    });
  });
}

async function fuzz(bundleUrl, names) {
  const { out } = options;
  const [seconds, seed] = [Number(options.seconds), Number(options.seed)];
  if (!(seconds > 0) || !Number.isInteger(seed)) exitWithUsage("--seconds and --seed take numbers");
  console.log(`Fuzzing for ${seconds} s with seed ${seed}`);
  const tallies = Object.fromEntries(names.map((name) => [name, { executions: 0, failures: 0 }]));
  const findings = new Set();
  let covered;
  function onMessage({ finding, progress, lines }) {
    if (lines) covered = lines;
    if (finding) {
      const path = saveFinding(out, { ...finding, noBuffer: options["no-buffer"] });
      findings.add(path);
      console.log(`${finding.target} failed: ${finding.kind}\n  ${path}`);
    }
    if (progress) {
      const tally = tallies[progress.name];
      tally.executions += progress.executions;
      tally.failures += progress.failures;
      tally.corpus = progress.corpus;
    }
  }
  const start = Date.now();
  const deadline = start + seconds * 1000;
  for (let restarts = 0; Date.now() < deadline; restarts++) {
    await runWorker({ bundleUrl, out, names, seed: seed + restarts, deadline }, onMessage);
  }
  console.table(tallies);
  const total = Object.values(tallies).reduce((sum, { executions }) => sum + executions, 0);
  const elapsed = Math.round((Date.now() - start) / 1000);
  const { user, system } = process.cpuUsage();
  const time = `${elapsed} s (${Math.round((user + system) / 1e6)} s of CPU)`;
  console.log(`${total} executions in ${time}, ${findings.size} findings`);
  if (covered) console.log(`${covered.run} of ${covered.all} bundled lines of src/ ran`);
  if (findings.size > 0) process.exitCode = 1;
}

const saved = options.replay && JSON.parse(readFileSync(options.replay, "utf8"));
const bundleUrl = await bundle(options["no-buffer"] || saved?.noBuffer);
const { TARGETS } = await import(bundleUrl);
if (saved) {
  await TARGETS[saved.target].run(saved);
  console.log("The input passes.");
} else {
  const known = Object.keys(TARGETS);
  const names = options.target ?? known;
  if (!names.every((name) => known.includes(name))) exitWithUsage(`Targets: ${known.join(", ")}`);
  await fuzz(bundleUrl, names);
}
