// What input at a limit costs, each case in a new process: node bench/hostile/limits.js [part of a name]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { outcomeOf } from "./inputs.js";
import { cpuMs, loadLibrary } from "./library.js";
import { LIMIT_CASES, MOST_MB } from "./limit-cases.js";

const MOST_REFUSAL_MS = 2000;

async function measure(title) {
  const { read, chunks, limits, expected } = LIMIT_CASES.get(title);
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
  for (const name of LIMIT_CASES.keys()) {
    if (!name.includes(filter)) continue;
    const script = fileURLToPath(import.meta.url);
    const { status } = spawnSync(process.execPath, [script, "--case", name], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
