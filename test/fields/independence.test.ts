import { build } from "esbuild";
import { expect, it } from "vitest";
import { repositoryRoot } from "../support/node";
import { FIELDS } from "./examples";

const NAMES = Object.values(FIELDS).map(({ name }) => name);

it.each(Object.keys(FIELDS))("a bundle of %s holds no other field", async (name) => {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from "headwire/fields";`, resolveDir: repositoryRoot },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const held = NAMES.filter((other) => outputFiles[0].text.includes(`"${other}"`));
  expect(held).toEqual([FIELDS[name].name]);
});
