// Node's Fetch classes and the test runner need the global `Buffer`, so it cannot be deleted.
// Instead the library is compiled so that it cannot see it, at any time and by any spelling.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const posix = (path) => path.replaceAll("\\", "/");
const SOURCE = posix(fromRoot("src/"));

const WEB_GLOBAL = `const webGlobal = new Proxy({}, {
  get: (_, key) => (key === "Buffer" ? undefined : globalThis[key]),
  has: (_, key) => key !== "Buffer" && key in globalThis,
});`;

/** Whether a file is part of the library. The command runs only on Node. */
const isLibrary = (path) => path.startsWith(SOURCE) && !path.startsWith(`${SOURCE}cli/`);

/** Compiles a module of the library as on the web. Gives undefined if it needs no change. */
export async function hideBuffer(code, path) {
  if (!isLibrary(posix(path)) || !/\b(Buffer|globalThis)\b/.test(code)) return undefined;
  return transform(code, {
    loader: "ts",
    sourcefile: path,
    sourcemap: true,
    tsconfigRaw: readFileSync(fromRoot("tsconfig.json"), "utf8"),
    define: { Buffer: "undefined", globalThis: "webGlobal" },
    banner: WEB_GLOBAL,
  });
}
