import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Stands in for support/built.js. A wrong build or a stray Buffer would time another path. */
const BUILT = `
import * as index from "./index.js";
import * as multipart from "./multipart.js";
export function importBuilt(entry = "index") {
  if (index.engine() !== "wasm") throw new Error("headwire fell back to its js engine");
  if ("Buffer" in globalThis) throw new Error("This runtime has a Buffer");
  return { index, multipart }[entry];
}`;

/** Bundles a module of this folder with the build in the folder `dist`, and gives the code. */
export async function bundle(entry, dist) {
  const useBuild = {
    name: "use-build",
    setup: (bundler) =>
      bundler.onLoad({ filter: /support[/\\]built\.js$/ }, () => ({
        contents: BUILT,
        resolveDir: dist,
      })),
  };
  const { outputFiles } = await build({
    entryPoints: [join(fileURLToPath(new URL(".", import.meta.url)), entry)],
    bundle: true,
    format: "esm",
    external: ["*.wasm"],
    plugins: [useBuild],
    write: false,
  });
  return outputFiles[0].text;
}
