/** One measured group as a titled table. A ratio above 1 is faster than the baseline. */
export function formatGroup(workload, group) {
  const { name, note, baseline, bytesPerOperation, rows, wasmLosses } = group;
  const table = [
    ["", "time/op", "spread", bytesPerOperation ? "GB/s" : "", baseline ? "ratio" : "", ""],
    ...rows.map((row) => [
      row.name,
      formatTime(row.nanoseconds),
      `${Math.round(row.spread * 100)}%`,
      bytesPerOperation ? (bytesPerOperation / row.nanoseconds).toFixed(2) : "",
      row.ratio ? `${row.ratio.toFixed(2)}x` : "",
      row.name === baseline ? "baseline" : formatTarget(row.target),
    ]),
  ];
  return [
    `${workload}: ${name}${note ? ` (${note})` : ""}`,
    ...align(table),
    ...wasmLosses.map((loss) => `  SLOWER THAN JS: ${loss.name}, at ${loss.ratio.toFixed(2)}x`),
  ].join("\n");
}

export function formatTime(nanoseconds) {
  if (nanoseconds < 1e5) return `${nanoseconds.toFixed(0)} ns`;
  if (nanoseconds < 1e7) return `${(nanoseconds / 1e3).toFixed(0)} µs`;
  return `${(nanoseconds / 1e6).toFixed(1)} ms`;
}

function formatTarget(target) {
  if (!target) return "";
  const verdict = target.reached >= target.ratio ? "met" : "MISSED";
  return `target ${target.ratio}x ${target.over}: ${verdict} at ${target.reached.toFixed(2)}x`;
}

/** The first and last columns hold words and go left; the others hold figures and go right. */
function align(table) {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  const pad = (cell, column) =>
    column === 0 || column === widths.length - 1
      ? cell.padEnd(widths[column])
      : cell.padStart(widths[column]);
  return table.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}
