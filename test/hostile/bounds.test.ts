// The scripts of `npm run test:bounds` must fail on a build that has been made to break a promise.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { repositoryRoot } from "../support/node";

/** A copy of the default build, with `statement` at the start of each function that `head` opens. */
function spoiledBuild(head, statement) {
  const dist = join(repositoryRoot, "dist");
  const copy = mkdtempSync(join(tmpdir(), "headwire-"));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  writeFileSync(join(copy, "package.json"), '{ "type": "module" }');
  for (const file of readdirSync(dist).filter((name) => name.endsWith(".js"))) {
    const code = readFileSync(join(dist, file), "utf8");
    writeFileSync(join(copy, file), code.replaceAll(head, head + statement));
  }
  return copy;
}

const WRITE = "  write(chunk) {";
const GROWTH = "bench/hostile/counted-growth.js";

// biome-ignore format: a table
it.each([
  ["a quadratic loop", [GROWTH, "value: members"], "function splitList(value) {", "for (let a = 0; a < value.length; a += 9) for (let b = 0; b < a; b += 9);"],
  ["quadratic copying", [GROWTH, "head: a value byte by byte (wasm)"], WRITE, "this.all = new Uint8Array((this.all?.length ?? 0) + chunk.length);"],
  ["keeping copies of a body", ["bench/hostile/counted-limits.js", "a form of one file"], WRITE, "for (let n = 5; n--; ) (this.kept ??= []).push(new Uint8Array(chunk));"],
  ["a leak for each message", ["bench/memory.js", "--quick", "messages"], WRITE, "(this.kept ??= []).push(chunk.length);"],
])("the counted bounds catch %s", (_, args, head, statement) => {
  const env = { ...process.env, HEADWIRE_DIST: spoiledBuild(head, statement) };
  const { status, stdout } = spawnSync(process.execPath, ["--expose-gc", ...args], { cwd: repositoryRoot, env, encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining("FAILED") });
});
