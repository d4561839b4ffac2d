import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Each workload's latest run in a folder of results, as `{ groups, environment, settings, date }`.
 * A run that left out groups or contenders, failed, or skipped the workload does not count.
 */
export function latestRuns(folder) {
  const runs = new Map();
  const files = existsSync(folder) ? readdirSync(folder) : [];
  for (const file of files.filter((name) => /^\d{4}-.*\.json$/.test(name)).sort()) {
    const { workloads, ...run } = JSON.parse(readFileSync(join(folder, file), "utf8"));
    if (run.settings.group || run.settings.contender) continue;
    for (const [name, groups] of Object.entries(workloads)) {
      if (groups.length > 0) runs.set(name, { ...run, groups });
    }
  }
  return runs;
}

/** A group's lines in the report: one for each use of headwire, with its js twin if it has one. */
export function linesOf(group) {
  const named = (wanted) => group.rows.find(({ name }) => name === wanted);
  return group.rows
    .filter(({ role, name }) => role === "subject" && !name.endsWith(" js"))
    .map((ours) => {
      const use = ours.name.replace(/ wasm$/, "");
      return {
        label: use === "headwire" ? group.name : `${group.name}, by ${use}`,
        group,
        ours,
        js: named(`${use} js`),
        baseline: named(group.baseline),
        floor: group.rows.find(({ role }) => role === "floor"),
      };
    });
}

/** A ratio to two or three figures, rounded down so that a miss never reads as its target. */
export function formatRatio(ratio) {
  const digits = ratio >= 100 ? 0 : ratio >= 10 ? 1 : 2;
  return `${(Math.floor(ratio * 10 ** digits) / 10 ** digits).toFixed(digits)}x`;
}
