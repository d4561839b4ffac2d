import { mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { TestProject } from "vitest/node";
import { installInEmptyProject } from "./project";
import { run } from "./run";

async function pack(root: string, folder: string): Promise<string> {
  await run("npm", ["pack", "--pack-destination", folder], root);
  return join(folder, readdirSync(folder)[0]);
}

/** Packs and installs the package once for all tests. HEADWIRE_TARBALL names one packed before. */
export default async function setup(tests: TestProject): Promise<() => void> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "headwire-")));
  const tarball = resolve(process.env.HEADWIRE_TARBALL ?? (await pack(tests.config.root, scratch)));
  tests.provide("scratch", scratch);
  tests.provide("tarball", tarball);
  tests.provide("project", await installInEmptyProject(scratch, tarball));
  return () => rmSync(scratch, { recursive: true });
}
