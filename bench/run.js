import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { describeEnvironment } from "./support/environment.js";
import { formatGroup } from "./support/table.js";

const USAGE = `Usage: node bench/run.js [workload...] [options]

  -g, --group PATTERN      only the groups whose name matches
  -c, --contender PATTERN  only the contenders whose name matches
  -r, --rounds N           turns per contender (default 40)
  -p, --profile            write a CPU profile of each contender to build/profiles/
  -h, --help

A pattern is a case-insensitive regular expression. Results are written to build/bench/.
HEADWIRE_DIST names a copy of dist/ to measure in its place.`;

const WORKLOADS = new URL("workloads/", import.meta.url);
const PROFILES = fileURLToPath(new URL("../build/profiles/", import.meta.url));
const RESULTS = new URL("../build/bench/", import.meta.url);

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    group: { type: "string", short: "g", default: "" },
    contender: { type: "string", short: "c", default: "" },
    rounds: { type: "string", short: "r", default: "40" },
    profile: { type: "boolean", short: "p" },
    help: { type: "boolean", short: "h" },
  },
});

if (options.help) console.log(USAGE);
else await main();

async function main() {
  const known = readdirSync(WORKLOADS)
    .filter((file) => file.endsWith(".js"))
    .map((file) => basename(file, ".js"));
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) return fail(`No workload "${unknown}". Choose from: ${known.join(", ")}.`);
  const settings = { ...options, rounds: Number(options.rounds) };
  if (!Number.isInteger(settings.rounds) || settings.rounds < 1) {
    return fail("--rounds takes a whole number above 0.");
  }

  const environment = describeEnvironment();
  console.log(`Node ${environment.node}, ${environment.cores} x ${environment.cpu}`);
  const workloads = {};
  for (const name of positionals.length > 0 ? positionals : known) {
    workloads[name] = await runWorkload(name, settings);
  }
  if (Object.values(workloads).flat().length === 0) return fail("Nothing was measured.");
  save({ date: new Date().toISOString(), environment, settings, workloads });
}

/** Cores of a shared machine differ in speed, so all contenders get the same one where they can. */
function onOneCore(execArgv) {
  const affinity = spawnSync("taskset", ["-cp", String(process.pid)], { encoding: "utf8" });
  const core = affinity.stdout?.match(/(\d+)\s*$/)?.[1];
  return core
    ? { execPath: "taskset", execArgv: ["-c", core, process.execPath, ...execArgv] }
    : { execArgv };
}

async function runWorkload(name, settings) {
  const groups = [];
  const child = fork(
    new URL("support/workload-process.js", import.meta.url),
    [new URL(`${name}.js`, WORKLOADS).href, JSON.stringify(settings)],
    onOneCore(settings.profile ? ["--cpu-prof", `--cpu-prof-dir=${PROFILES}`] : []),
  );
  child.on("message", (group) => {
    groups.push(group);
    console.log(`\n${formatGroup(name, group)}`);
  });
  const [code] = await once(child, "close");
  if (code === 0) return groups;
  fail(`The ${name} workload failed.`);
  return [];
}

function save(report) {
  mkdirSync(RESULTS, { recursive: true });
  const file = fileURLToPath(new URL(`${report.date.replaceAll(":", "-")}.json`, RESULTS));
  writeFileSync(file, `${JSON.stringify(report, null, 2)}\n`);
  console.log(`\nWrote ${relative(process.cwd(), file)}`);
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}
