import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { reportOfPage, type Visit } from "./support/browser";
import { bundleForBrowser } from "./support/bundle";
import { visitInChromium } from "./support/chromium";
import { visitInFirefox } from "./support/firefox";
import { copyIntoProject } from "./support/project";
import { run, toolPath } from "./support/run";
import { runInWorkerd } from "./support/workerd";

interface Report {
  engine: string;
  hasBuffer: boolean;
  actual: Record<string, unknown>;
  expected: Record<string, unknown>;
  tables: Record<string, string>;
}

interface Runtime {
  name: string;
  engine: string;
  hasBuffer: boolean;
  start(): Promise<string>;
  /** Rows where the runtime's own tables are older than the standard's. See docs/charset.md. */
  olderRows?: string[];
}

/** A page has SharedArrayBuffer only when it is isolated. */
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};
const NO_WASM = "script-src 'self'";
const WASM_ALLOWED = "script-src 'self' 'wasm-unsafe-eval'";

const suite = copyIntoProject(join(import.meta.dirname, "suite"));
buildSync({
  entryPoints: [join(import.meta.dirname, "suite", "generated.js")],
  outfile: join(suite, "generated.js"),
  bundle: true,
  format: "esm",
  packages: "external",
});

let standardTables: Record<string, string>;

async function inBrowser(visit: Visit, action: string, policy?: string): Promise<string> {
  const files = {
    "/index.html": `<!doctype html><script type="module" src="suite.js"></script><body data-action="${action}">`,
    "/suite.js": await bundleForBrowser(join(suite, "in-browser.js")),
  };
  return reportOfPage(visit, files, {
    ...ISOLATED,
    ...(policy && { "content-security-policy": policy }),
  });
}

async function inProcess(program: string, ...args: string[]): Promise<string> {
  await run(toolPath(program), [...args, "in-process.js", "report.json"], suite);
  return readFileSync(join(suite, "report.json"), "utf8");
}

const inNode = (major: number, ...flags: string[]) => inProcess(`node-${major}/bin/node`, ...flags);
const inWorkerd = (date: string) => runInWorkerd(join(suite, "in-workerd.js"), date);

function pagesAndWorkersOf(browser: string, visit: Visit): Runtime[] {
  return [
    { where: "with no CSP", engine: "wasm" },
    { where: "whose CSP allows WebAssembly", engine: "wasm", policy: WASM_ALLOWED },
    { where: "whose CSP forbids WebAssembly", engine: "js", policy: NO_WASM },
  ].flatMap(({ where, engine, policy }) =>
    Object.entries({ page: "inPage", "module worker": "inWorker" }).map(([scope, action]) => ({
      name: `${browser}: a ${scope} ${where}`,
      engine,
      hasBuffer: false,
      start: () => inBrowser(visit, action, policy),
    })),
  );
}

const runtimes: Runtime[] = [
  ...[20, 22, 24, 26].map((major) => ({
    name: `Node ${major}`,
    engine: "wasm",
    hasBuffer: true,
    start: () => inNode(major),
  })),
  // Before Node 24, the runtime's own Headers and FormData need WebAssembly.
  { name: "node --jitless", engine: "js", hasBuffer: true, start: () => inNode(26, "--jitless") },
  { name: "Bun", engine: "wasm", hasBuffer: true, start: () => inProcess("bun/bin/bun.exe") },
  {
    name: "Deno",
    engine: "wasm",
    hasBuffer: true,
    start: () => inProcess("deno/deno", "run", "--allow-write=."),
  },
  {
    name: "workerd as of 2024",
    engine: "wasm",
    hasBuffer: false,
    start: () => inWorkerd("2024-01-01"),
    olderRows: ["shift_jis f9", "gbk a6"],
  },
  {
    name: "workerd as of December 2026",
    engine: "wasm",
    hasBuffer: true,
    start: () => inWorkerd("2026-12-01"),
  },
  ...pagesAndWorkersOf("Chromium", visitInChromium),
  ...pagesAndWorkersOf("Firefox", visitInFirefox),
];

beforeAll(async () => {
  standardTables = JSON.parse(await inBrowser(visitInChromium, "nativeTables"));
});

// "$name" would cut the longer names short.
describe.each(runtimes.map((runtime) => [runtime.name, runtime] as const))("%s", (_, runtime) => {
  const { engine, hasBuffer, start, olderRows = [] } = runtime;
  let report: Report;

  beforeAll(async () => {
    report = JSON.parse(await start());
  });

  it(`runs the ${engine} engine ${hasBuffer ? "with" : "without"} Buffer`, () => {
    expect([report.engine, report.hasBuffer]).toEqual([engine, hasBuffer]);
  });

  it("gives the expected results", () => {
    expect(Object.keys(report.expected).length).toBeGreaterThan(30);
    for (const [name, expected] of Object.entries(report.expected)) {
      expect.soft(report.actual[name], name).toEqual(expected);
    }
  });

  it("decodes whole code tables as Chromium's TextDecoder does", () => {
    const rows = Object.keys(standardTables);
    expect(Object.keys(report.tables)).toEqual(rows);
    expect(rows.filter((row) => report.tables[row] !== standardTables[row])).toEqual(olderRows);
  });
});
