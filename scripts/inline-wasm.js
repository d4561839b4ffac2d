import { readFileSync } from "node:fs";

/**
 * A module that exports a WebAssembly file as a string, one character per byte. Base64 would hide
 * the repeats from gzip. Adding 40 makes the commonest bytes printable; src/engine/wasm.ts undoes it.
 */
export function inlinedWasm(path) {
  const shifted = Buffer.from(readFileSync(path).map((byte) => byte + 40));
  return `export default ${JSON.stringify(shifted.toString("latin1"))};`;
}

/** The same as a plugin for esbuild. */
export const inlineWasm = {
  name: "inline-wasm",
  setup(build) {
    build.onLoad({ filter: /\.wasm$/ }, ({ path }) => ({ contents: inlinedWasm(path) }));
  },
};
