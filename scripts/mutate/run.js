import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { inlineWasm } from "../inline-wasm.js";
import { instrument } from "./instrument.js";

const SOURCES = ["src/engine", "src/headers", "src/http1"];
const TESTS = ["test/engine", "test/headers", "test/http1", "test/multipart", "test/mail/message"];
const VERDICTS = ["killed", "hung", "survived", "unreached", "undecided", "not run"];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    tests: { type: "string", multiple: true, default: TESTS },
    budget: { type: "string", default: "1000" },
    resume: { type: "boolean", default: false },
    out: { type: "string", default: "build/mutants.json" },
  },
});
const sources = positionals.length > 0 ? positionals : SOURCES;
const budget = Number(options.budget);
const startsWithAny = (file, starts) => starts.some((start) => file.startsWith(start));

/** One script of the tests and the source, with every mutant in it. */
async function bundle(mutants) {
  const testFiles = readdirSync("test", { recursive: true })
    .map((file) => `test/${file}`)
    .filter((file) => file.endsWith(".test.ts") && startsWithAny(file, options.tests));
  const blocks = testFiles.map((file) => `$describe("${file}", () => require("./${file}"));`);
  function load({ path }) {
    const file = relative(".", path);
    const url = JSON.stringify(pathToFileURL(path));
    const source = readFileSync(path, "utf8").replaceAll("import.meta.url", url);
    const contents = instrument(file, source, mutants, startsWithAny(file, sources));
    return { contents, loader: "ts" };
  }
  const { outputFiles } = await build({
    stdin: { contents: `require("./test/support/seed");${blocks.join("")}`, resolveDir: "." },
    bundle: true,
    write: false,
    platform: "node",
    packages: "external",
    banner: { js: '"use strict";' },
    plugins: [
      inlineWasm,
      { name: "mutants", setup: (build) => build.onLoad({ filter: /\.ts$/ }, load) },
    ],
  });
  return outputFiles[0].text;
}

const mutants = [];
const code = await bundle(mutants);
const verdicts =
  options.resume && existsSync(options.out) ? JSON.parse(readFileSync(options.out, "utf8")) : {};
const verdictOf = ({ name }) => verdicts[name] ?? "not run";
const isDead = (mutant) => ["killed", "hung"].includes(verdictOf(mutant));
const ordered = mutants.toSorted((a, b) => a.file.localeCompare(b.file));
const queue = ordered.filter((mutant) => !isDead(mutant)).map((mutant) => mutants.indexOf(mutant));
console.log(`${mutants.length} mutants, ${queue.length} to try`);

function record(verdict) {
  const mutant = mutants[queue.shift()];
  verdicts[mutant.name] = verdict;
  if (verdict !== "killed") console.log(`${verdict.padEnd(9)} ${mutant.label}`);
  if (queue.length % 20 === 0) writeFileSync(options.out, JSON.stringify(verdicts, null, 1));
}

let survey;
while (queue.length > 0) {
  const worker = fork(new URL("worker.js", import.meta.url), { serialization: "advanced" });
  let watchdog;
  worker.on("message", (message) => {
    if (message.survey) survey = message.survey;
    else record(message.verdict);
    clearTimeout(watchdog);
    watchdog = setTimeout(() => worker.kill("SIGKILL"), 2 * budget + 20_000);
  });
  worker.send({ code, mutants, queue, budget, survey });
  await once(worker, "close");
  if (watchdog === undefined) throw new Error("The tests could not be loaded");
  clearTimeout(watchdog);
  if (queue.length > 0) record("hung");
}

const count = (verdict) => mutants.filter((mutant) => verdictOf(mutant) === verdict).length;
console.log(VERDICTS.map((verdict) => `${count(verdict)} ${verdict}`).join(", "));
