import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it } from "vitest";
import { version } from "../../package.json";
import { repositoryRoot } from "../support/node";
import { samplePath } from "./harness";

const cli = join(repositoryRoot, "dist/cli.js");
const headwire = (args: string[], input = "", flags: string[] = []) =>
  spawnSync(process.execPath, [...flags, cli, ...args], { input, encoding: "utf8" });

it("names the engine that ran", () => {
  const args = [samplePath("request.http")];
  expect(headwire(args).stdout).toContain("no warnings, engine: wasm\n");
  expect(headwire(args, "", ["--jitless"]).stdout).toContain("no warnings, engine: js\n");
});

it("prints the package's version", () => {
  expect(headwire(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

it("reads standard input and sets the exit status", () => {
  expect(headwire(["--strict"], "GET / HTTP/1.1\r\n\r\n")).toMatchObject({ status: 1, stderr: "" });
  expect(headwire([])).toMatchObject({ status: 2, stderr: "headwire: the input is empty\n" });
});

it("says in one line that its output was closed", async () => {
  const child = spawn(process.execPath, [cli]);
  child.stdout.destroy();
  child.stdin.end("Host: a\n");
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect(status).toBe(2);
  expect(stderr).toBe("headwire: the output was closed before all of it was written\n");
});
