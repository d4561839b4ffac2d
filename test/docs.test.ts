import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { repositoryRoot, runModule } from "./support/node";

const pages = readdirSync(join(repositoryRoot, "docs"), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".md"))
  .map((path) => join("docs", path));

const examples = ["README.md", ...pages].flatMap((page) => {
  const text = readFileSync(join(repositoryRoot, page), "utf8");
  return [...text.matchAll(/^```js\r?\n(.*?)^```/gms)].map((match) => ({
    place: `${page}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1],
  }));
});

/** Turns each line `expression; // => value` into an assertion, which the example must reach. */
function withAssertions(code: string): string {
  let count = 0;
  const checked = code.replace(
    /^(.+); +\/\/ => (.+)$/gm,
    (_, actual, shown) => `assertShown(${actual}, ${shown}); reached.add(${count++});`,
  );
  if (checked.includes("// =>")) throw new Error(`Expected "expression; // => value" in:\n${code}`);
  return `const reached = new Set(); ${checked}\nassertShown(reached.size, ${count});`;
}

/**
 * Runs in the child process. Each example is a module of its own, inside the package so that
 * "headwire" resolves. Values are compared as clones: a page cannot show a null prototype.
 */
const runner = (modules: string[]) => `
  import { deepStrictEqual } from "node:assert";
  import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
  import { pathToFileURL } from "node:url";
  globalThis.assertShown = (actual, shown) => deepStrictEqual(structuredClone(actual), shown);
  console.log = () => {};
  const folder = mkdtempSync("dist/examples-");
  const outcomes = [];
  for (const [index, code] of ${JSON.stringify(modules)}.entries()) {
    const path = folder + "/" + index + ".mjs";
    writeFileSync(path, code);
    outcomes.push(await import(pathToFileURL(path)).then(() => "passed", String));
  }
  rmSync(folder, { recursive: true });
  process.stdout.write(JSON.stringify(outcomes));`;

let outcomes: string[];
let wrongValue: string;
let unreached: string;

beforeAll(() => {
  const faulty = ["1 + 1; // => 3", "if (false) {\n1; // => 1\n}"];
  const modules = [...faulty, ...examples.map(({ code }) => code)].map(withAssertions);
  [wrongValue, unreached, ...outcomes] = JSON.parse(runModule(runner(modules)));
}, 60_000);

it("fails an example that shows a wrong value, or one it never computes", () => {
  expect(wrongValue).toContain("AssertionError");
  expect(unreached).toContain("AssertionError");
});

it.each(examples.map(({ place }, index) => [place, index] as const))(
  "the example at %s runs and gives the values it shows",
  (_, index) => expect(outcomes[index]).toBe("passed"),
);
