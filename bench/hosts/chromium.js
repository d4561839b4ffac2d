import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { DIST, ROOT } from "../support/built.js";
import { MAIL_PARSER_WASM } from "../support/mail-parser-module.js";
import { bundle } from "./bundle.js";
import { NotInstalled } from "./not-installed.js";

const RUNTIMES = join(ROOT, "test/runtimes");

/** Only an isolated page has a clock that steps by 5 µs and not by 100. */
const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

const MAIL_PARSER_MODULE = `export const compileMailParser = async () =>
  WebAssembly.compile(await (await fetch("/mail-parser.wasm")).arrayBuffer());`;

/** The runtime tests' helpers, which are TypeScript, compiled to where they find Playwright. */
async function importHelpers() {
  if (!existsSync(join(RUNTIMES, "node_modules/playwright-core"))) {
    throw new NotInstalled("Run npm ci --prefix test/runtimes");
  }
  const outfile = join(RUNTIMES, "node_modules/.cache/chromium.mjs");
  const entryPoints = [join(RUNTIMES, "support/chromium.ts")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", packages: "external" });
  return import(pathToFileURL(outfile).href);
}

/** Serves `files` on loopback, as an isolated page. More may be added later. */
async function serveFiles(files) {
  const server = createServer(({ url }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(url in files ? 200 : 404, { "content-type": type, ...ISOLATION });
    response.end(files[url]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** Runs in the page, and relays a command to the contender's worker. */
function askWorker({ name, command, argument }) {
  globalThis.workers ??= {};
  globalThis.workers[name] ??= new Worker("/worker.js", { type: "module", name });
  const worker = globalThis.workers[name];
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data.json));
    worker.onerror = ({ message }) => reject(new Error(message));
    worker.postMessage({ command, argument });
  });
}

/** A host that gives each contender a module worker in one headless Chromium. */
export async function openChromium() {
  const { launchChromium } = await importHelpers();
  const files = {
    "/index.html": "",
    "/worker.js": await bundle("in-chromium.js", DIST, MAIL_PARSER_MODULE),
    "/mail-parser.wasm": readFileSync(MAIL_PARSER_WASM),
  };
  let launching;
  try {
    launching = launchChromium();
  } catch (notFound) {
    throw new NotInstalled(notFound.message);
  }
  const browser = await launching;
  const server = await serveFiles(files);
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  return {
    runtime: `Chromium ${browser.version()}`,
    async ask({ name }, command, argument) {
      // Playwright is slow to pass megabytes, so the worker fetches them.
      const hasBytes = argument?.data instanceof Uint8Array;
      if (hasBytes) files["/data"] = argument.data;
      const sent = hasBytes ? { groupName: argument.groupName, dataUrl: "/data" } : argument;
      return JSON.parse(await page.evaluate(askWorker, { name, command, argument: sent }));
    },
    async close() {
      await browser.close();
      server.close().closeAllConnections();
    },
  };
}
