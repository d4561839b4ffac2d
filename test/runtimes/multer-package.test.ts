import { copyFileSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, inject, it } from "vitest";
import { repositoryRoot } from "../support/node";
import { copyIntoProject } from "./support/project";
import { run, toolPath } from "./support/run";

const NAMES = ["MulterError", "diskStorage", "memoryStorage"];

it.each([
  ["commonjs", 'const multer = require("headwire/multer"), named = multer;', NAMES],
  ["module", 'import multer, * as named from "headwire/multer";', [...NAMES, "default"].sort()],
])("headwire/multer is a function with named members in %s", async (type, load, names) => {
  const script = `${load} console.log(JSON.stringify([
    multer().any().name,
    Object.keys(named).sort(),
    ${JSON.stringify(NAMES)}.every((name) => multer[name] === named[name]),
  ]))`;
  const args = [`--input-type=${type}`, "-e", script];
  const output = await run(process.execPath, args, inject("project"));
  expect(JSON.parse(output)).toEqual(["multerMiddleware", names, true]);
});

it.each([[["express"]], [["express", "multer"]]])(
  "an Express app compiles with the @types of %j",
  async (packages) => {
    const app = copyIntoProject(join(import.meta.dirname, "consumer/express-app.ts"));
    const types = join(dirname(app), "node_modules/@types");
    mkdirSync(types, { recursive: true });
    for (const name of packages) symlinkSync(toolPath(`@types/${name}`), join(types, name));
    const commonJs = app.replace(/ts$/, "cts");
    copyFileSync(app, commonJs);
    const tsc = join(repositoryRoot, "node_modules/typescript/bin/tsc");
    const flags = "--noEmit --strict --skipDefaultLibCheck --target es2022 --module node16";
    const args = [tsc, app, commonJs, ...flags.split(" "), "--types", packages.join()];
    expect(await run(process.execPath, args, dirname(app))).toBe("");
  },
);
