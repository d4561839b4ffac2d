import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Stands in for support/built.js. A wrong build or a stray Buffer would time another path. */
const BUILT = `
import * as index from "./index.js";
import * as mail from "./mail.js";
import * as multipart from "./multipart.js";
export function importBuilt(entry = "index") {
  if (index.engine() !== "wasm") throw new Error("headwire fell back to its js engine");
  if ("Buffer" in globalThis) throw new Error("This runtime has a Buffer");
  return { index, mail, multipart }[entry];
}`;

/**
 * Bundles a module of this folder with the build in the folder `dist`, and gives the code.
 * `mailParserModule` is the code that stands in for support/mail-parser-module.js.
 */
export async function bundle(entry, dist, mailParserModule) {
  const useBuild = {
    name: "use-build",
    setup(bundler) {
      const replace = (filter, contents) =>
        bundler.onLoad({ filter }, () => ({ contents, resolveDir: dist }));
      replace(/support[/\\]built\.js$/, BUILT);
      replace(/support[/\\]mail-parser-module\.js$/, mailParserModule);
    },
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
