import { readFileSync } from "node:fs";

/**
 * A module that exports a WebAssembly file as a string, one character per byte. Base64 would hide
 * the repeats from gzip. Taking each from 116 makes the commonest printable; src/engine/wasm.ts undoes it.
 */
export function inlinedWasm(path) {
  const shifted = Buffer.from(readFileSync(path).map((byte) => 116 - byte));
  return `export default ${JSON.stringify(shifted.toString("latin1"))};`;
}

/** The same as a plugin for esbuild. */
export const inlineWasm = {
  name: "inline-wasm",
  setup(build) {
    build.onLoad({ filter: /\.wasm$/ }, ({ path }) => ({ contents: inlinedWasm(path) }));
  },
};
