import { formatSpeed, isMet } from "../support/table.js";
import { formatRatio, linesOf } from "./results.js";

/** More peers than this share one column. */
const MOST_PEER_COLUMNS = 6;

const peersOf = (group) => group.rows.filter(({ role }) => role === "peer");
const formatGoal = ({ ratio }) => `${Number(ratio.toFixed(2))}x`;

/** Columns are pairs of a heading and a function from a line to its cell. Empty ones are dropped. */
function table(columns, lines) {
  const used = columns.filter(([, cell]) => lines.some(cell));
  const rows = [
    used.map(([heading]) => heading),
    used.map(() => "---"),
    ...lines.map((line) => used.map(([, cell]) => cell(line) || "")),
  ];
  return rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function peerColumns(groups) {
  const names = [...new Set(groups.flatMap(peersOf).map(({ name }) => name))];
  const speed = ({ group, baseline }, peer) =>
    peer === baseline && names.length > 1
      ? `*${formatSpeed(group, peer)}*`
      : formatSpeed(group, peer);
  if (names.length > MOST_PEER_COLUMNS) {
    const listed = (line) => peersOf(line.group).map((peer) => `${peer.name} ${speed(line, peer)}`);
    return [["peers", (line) => listed(line).join(", ")]];
  }
  return names.map((name) => [
    name,
    (line) => {
      const peer = line.group.rows.find((row) => row.name === name);
      return peer && speed(line, peer);
    },
  ]);
}

function verdict({ ours: { target } }) {
  return target && `${formatGoal(target)}: ${isMet(target) ? "met" : "**missed**"}`;
}

function distanceToFloor({ ours, floor }) {
  return floor && `${Number((floor.ratio / ours.ratio).toPrecision(2))} copies`;
}

/** One workload's figures. */
export function workloadTable({ groups }) {
  const columns = [
    ["work", ({ label }) => label],
    ["headwire", ({ group, ours }) => formatSpeed(group, ours)],
    ["js engine", ({ group, js }) => js && formatSpeed(group, js)],
    ...peerColumns(groups),
    ["ratio", ({ ours }) => `**${formatRatio(ours.ratio)}**`],
    ["target", verdict],
    ["floor", distanceToFloor],
  ];
  return table(columns, groups.flatMap(linesOf));
}

/** How much of each captured input was used. */
export function inputList(runs) {
  const notes = ["heads", "values"]
    .flatMap((name) => runs.get(name)?.groups ?? [])
    .map(({ name, note }) => [name.split(",")[0], note]);
  const columns = [
    ["input", ([name]) => name],
    ["what is used", ([, note]) => note],
  ];
  return table(columns, [...new Map(notes)]);
}

function lossesIn(group) {
  const losses = [];
  for (const { name, target } of group.rows) {
    if (!target || isMet(target)) continue;
    const reached = `${formatRatio(target.reached)} ${target.over}`;
    losses.push(`${name} is at ${reached}, short of ${formatGoal(target)}`);
  }
  for (const { ours } of linesOf(group)) {
    if (ours.ratio >= 1 || (ours.target && !isMet(ours.target))) continue;
    losses.push(`${ours.name} is at ${formatRatio(ours.ratio)} ${group.baseline}`);
  }
  for (const { name, ratio } of group.wasmLosses ?? []) {
    losses.push(`${name} is at ${formatRatio(ratio)} the js engine`);
  }
  return losses;
}

/** Every missed target, every loss to the baseline, and every loss of wasm to js. */
export function lossList(runs) {
  const items = [...runs].flatMap(([workload, { groups }]) =>
    groups
      .filter((group) => lossesIn(group).length > 0)
      .map((group) => `- \`${workload}\`, ${group.name}: ${lossesIn(group).join("; ")}.`),
  );
  return items.join("\n") || "Nowhere in this run.";
}

/** The hardware and the versions. Where runs differ, each value is listed. */
export function environmentList(runs) {
  const distinct = (read) => [...new Set([...runs.values()].flatMap(read))].filter(Boolean);
  const list = (read) => distinct(read).join(", ");
  const machine = ({ environment: { cores, cpu, memoryBytes, platform } }) =>
    `${cores} cores of ${cpu}, ${Math.round(memoryBytes / 2 ** 30)} GiB, ${platform}`;
  const runtimes = ({ environment, groups }) => [`Node ${environment.node}`, groups[0].runtime];
  const peers = ({ environment }) => Object.entries(environment.peers).map((it) => it.join(" "));
  return [
    `- Hardware: ${list(machine)}.`,
    `- Runtimes: ${list(runtimes)}.`,
    `- Measured: headwire ${list(({ environment }) => environment.headwire)}, on ${list(({ date }) => date.slice(0, 10))}, in ${list(({ settings }) => settings.rounds)} rounds.`,
    `- Peers: ${list(peers)}.`,
  ].join("\n");
}
