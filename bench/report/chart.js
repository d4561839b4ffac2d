import { formatRatio, linesOfRun } from "./results.js";

const WIDTH = 980;
const LINE = 18;
const TOP = 84;
const PLOT = { left: 460, right: 730 };
const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16];

/** The chart has its own background, so it reads on a page whose theme is not the system's. */
const STYLE = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 }
  .page { fill: #fff } .grid { stroke: #d8dee4 }
  .win { fill: #54a0e8 } .loss { fill: #e8823a } .js { fill: #fff; stroke: #1f2328 }
  .title { font-weight: 600; font-size: 13px } .quiet { fill: #59636e }
  .end { text-anchor: end } .middle { text-anchor: middle }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 } .quiet { fill: #9ba5b0 } .page { fill: #0d1117 }
    .grid { stroke: #30363d } .js { fill: #0d1117; stroke: #e6edf3 }
    .win { fill: #2f7bd0 } .loss { fill: #d0691f }
  }`;

/** The scale is logarithmic, so that half as fast is as long a bar as twice as fast. */
function xOf(ratio) {
  const share = Math.log(ratio / TICKS[0]) / Math.log(TICKS.at(-1) / TICKS[0]);
  return Math.round(PLOT.left + Math.min(1, Math.max(0, share)) * (PLOT.right - PLOT.left));
}

const escapeXml = (words) => words.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const text = (x, y, words, style = "") =>
  `<text x="${x}" y="${y + 4}" class="${style}">${escapeXml(words)}</text>`;
const rule = (x, top, bottom, style) => `<path d="M${x} ${top}V${bottom}" class="${style}"/>`;
const bar = (from, to, y, style) =>
  `<rect x="${Math.min(from, to)}" y="${y - 5}" width="${Math.abs(to - from)}" height="10" class="${style}"/>`;
const jsDot = (x, y) => `<circle cx="${x}" cy="${y}" r="3" class="js"/>`;

function legend(y) {
  return [
    bar(16, 36, y, "win") + text(42, y, "faster"),
    bar(100, 120, y, "loss") + text(126, y, "slower"),
    jsDot(192, y) + text(202, y, "js engine"),
  ];
}

function drawLine({ label, ours, js, baseline }, y) {
  return [
    text(PLOT.left - 12, y, label, "end"),
    bar(xOf(1), xOf(ours.ratio), y, ours.ratio < 1 ? "loss" : "win"),
    js ? jsDot(xOf(js.ratio), y) : "",
    text(PLOT.right + 48, y, formatRatio(ours.ratio), "end"),
    text(PLOT.right + 54, y, baseline.name.replace("multipart-parser", "multipart"), "quiet"),
  ].join("");
}

/** An SVG with a bar for every line of the tables. `runs` maps a workload's name to its run. */
export function drawChart(runs) {
  const shapes = [];
  let y = TOP;
  for (const [name, run] of runs) {
    shapes.push(text(16, y, name, "title"));
    for (const line of linesOfRun(run)) {
      shapes.push(drawLine(line, y));
      y += LINE;
    }
    shapes.push(`<path d="M16 ${y - 3}H${WIDTH - 16}" class="grid"/>`);
    y += 12;
  }
  const axis = TICKS.map((tick) => {
    const label = tick < 1 ? `1/${1 / tick}` : `${tick}x`;
    const line = rule(xOf(tick), TOP - 12, y - 15, "grid");
    return line + text(xOf(tick), TOP - 22, label, "middle quiet");
  });
  const title = "Speed of headwire, as a multiple of the peer named on the right";
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" width="${WIDTH}" height="${y}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect width="${WIDTH}" height="${y}" rx="6" class="page"/>`,
    text(16, 20, title, "title"),
    ...legend(44),
    ...axis,
    ...shapes,
    "</svg>",
  ].join("\n")}\n`;
}
