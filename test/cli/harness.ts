import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../src/cli/run";
import { repositoryRoot } from "../support/node";

export const samplePath = (name: string): string => join(repositoryRoot, "samples", name);
export const sample = (name: string): string => readFileSync(samplePath(name), "utf8");

/** Runs the command in this process, with `input` on standard input in chunks of `step` bytes. */
export async function command(engine, input, args: string[] = [], { step = 65_536, ...rest } = {}) {
  const bytes = Buffer.from(input);
  let stdout = "";
  let stderr = "";
  const status = await run(args, {
    engine,
    env: {},
    async *stdin() {
      for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
    },
    isTerminal: () => false,
    write: async (text) => {
      stdout += text;
    },
    writeError: (text) => {
      stderr += text;
    },
    ...rest,
  });
  return { status, stdout, stderr };
}

export async function messagesOf(engine, input, options = {}) {
  const { stdout, stderr } = await command(engine, input, ["--json"], options);
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout).messages;
}
