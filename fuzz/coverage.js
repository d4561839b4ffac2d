import { readFileSync } from "node:fs";
import { Session } from "node:inspector";

/** Must be called before the bundle loads, since V8 counts blocks only in code compiled later. */
export function startCoverage(bundleUrl) {
  const source = readFileSync(new URL(bundleUrl), "utf8");
  const session = new Session();
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  const lines = sourceLines(source);
  const ran = new Uint8Array(source.length);
  const everRan = new Uint8Array(source.length);

  return {
    /** An empty record of the code that has run. */
    createRecord: () => new Uint8Array(source.length),

    /** The stretches of the bundle that ran since the last call. */
    take() {
      let functions = [];
      session.post("Profiler.takePreciseCoverage", (_error, { result }) => {
        functions = result.find(({ url }) => url === bundleUrl)?.functions ?? [];
      });
      ran.fill(0);
      for (const { ranges } of functions) {
        for (const { startOffset, endOffset, count } of ranges) {
          ran.fill(count > 0 ? 1 : 0, startOffset, endOffset);
        }
      }
      const stretches = [];
      for (let start = ran.indexOf(1); start >= 0; ) {
        const end = ran.indexOf(0, start) >= 0 ? ran.indexOf(0, start) : ran.length;
        stretches.push([start, end]);
        start = ran.indexOf(1, end);
      }
      return stretches;
    },

    isNew: (stretches, record) =>
      stretches.some(([start, end]) => record.subarray(start, end).includes(0)),

    add(stretches, record) {
      for (const [start, end] of stretches) {
        record.fill(1, start, end);
        everRan.fill(1, start, end);
      }
    },

    /** The lines of the bundled src/, and whether each has run. */
    lines: () => lines.map(({ file, text, at }) => ({ file, text, hasRun: everRan[at] === 1 })),
  };
}

/** Indented lines that hold a word. Top-level lines run on loading, whatever the input. */
function sourceLines(source) {
  const lines = [];
  let file = "";
  for (const { 0: text, index } of source.matchAll(/^.+$/gm)) {
    if (text.startsWith("// ")) file = text.slice(3);
    else if (file.startsWith("src/") && /^ +[^ /*]/.test(text) && /\w/.test(text)) {
      lines.push({ file, text: text.trim(), at: index + text.search(/\w/) });
    }
  }
  return lines;
}
