// node bench/report.js [FOLDER]. Rewrites the figures in docs/benchmarks.md and draws its chart,
// from the latest results in build/bench/ or in FOLDER.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { drawChart } from "./report/chart.js";
import { environmentList, inputList, lossList, workloadTable } from "./report/markdown.js";
import { latestRuns } from "./report/results.js";
import { ROOT } from "./support/built.js";

const PAGE = join(ROOT, "docs/benchmarks.md");
const CHART = join(ROOT, "docs/benchmarks.svg");
const MARKED = /<!-- figures: (\w+) -->.*?<!-- end -->/gs;

/** Any other marker names a workload. */
const SUMMARIES = { environment: environmentList, inputs: inputList, losses: lossList };

const page = readFileSync(PAGE, "utf8");
const latest = latestRuns(process.argv[2] ?? join(ROOT, "build/bench"));
const workloads = [...page.matchAll(MARKED)].map(([, name]) => name).filter((it) => !SUMMARIES[it]);
const missing = workloads.filter((name) => !latest.has(name));
if (missing.length > 0) {
  console.error(`Some results are missing. Run: node bench/run.js ${missing.join(" ")}`);
  process.exit(1);
}

const runs = new Map(workloads.map((name) => [name, latest.get(name)]));
const figures = (name) => SUMMARIES[name]?.(runs) ?? workloadTable(runs.get(name));
writeFileSync(
  PAGE,
  page.replace(
    MARKED,
    (_, name) => `<!-- figures: ${name} -->\n\n${figures(name)}\n\n<!-- end -->`,
  ),
);
writeFileSync(CHART, drawChart(runs));
for (const [name, { date, settings }] of runs) {
  console.log(`${name}: ${settings.rounds} rounds at ${date}`);
}
console.log("Wrote docs/benchmarks.md and docs/benchmarks.svg");
