// What input at a limit costs, each case in a new process: node bench/hostile/limits.js [part of a name]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { outcomeOf } from "./inputs.js";
import { cpuMs, loadLibrary } from "./library.js";
import { PAST_LIMITS, WITHIN_LIMITS, WITHIN_LOWERED_LIMIT } from "./limit-cases.js";

/** A Cloudflare Worker's memory. */
const MOST_MB = 128;
const MOST_REFUSAL_MS = 2000;

const titled = (prefix, cases) => Object.entries(cases).map(([name, it]) => [prefix + name, it]);
const cases = new Map([
  ...titled("past ", PAST_LIMITS),
  ...titled("within: ", WITHIN_LIMITS),
  ...titled("within 8 MiB: ", WITHIN_LOWERED_LIMIT),
]);

async function measure(title) {
  const { read, chunks, limits, expected } = cases.get(title);
  const library = await loadLibrary();
  const resident = process.memoryUsage.rss();
  const start = cpuMs();
  const outcome = await outcomeOf(() => read(library, chunks(), { limits }));
  const ms = cpuMs() - start;
  const mb = (process.resourceUsage().maxRSS * 1024 - resident) / 1e6;
  const isSlow = title.startsWith("past") && ms > MOST_REFUSAL_MS;
  const hasFailed = outcome !== expected || mb >= MOST_MB || isSlow;
  const figures = `${mb.toFixed(0).padStart(5)} MB${ms.toFixed(0).padStart(7)} ms`;
  console.log(`${figures}  ${title}${hasFailed ? `  FAILED, giving ${outcome}` : ""}`);
  process.exitCode = Number(hasFailed);
}

const [filter = "", title] = process.argv.slice(2);
if (filter === "--case") {
  await measure(title);
} else {
  console.log("peak resident growth, processor time, case");
  for (const name of cases.keys()) {
    if (!name.includes(filter)) continue;
    const script = fileURLToPath(import.meta.url);
    const { status } = spawnSync(process.execPath, [script, "--case", name], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
