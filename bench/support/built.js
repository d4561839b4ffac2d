import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The repository's folder. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The build that is measured. */
export const DIST = resolve(process.env.HEADWIRE_DIST ?? join(ROOT, "dist"));

/** Imports an entry point of the default build, which is whole without node_modules. */
export function importBuilt(entry = "index") {
  return import(pathToFileURL(join(DIST, `${entry}.js`)).href);
}
