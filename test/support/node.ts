import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const repositoryRoot = fileURLToPath(new URL("../../", import.meta.url));

/**
 * Runs an ES module in a new Node process and returns what it prints. The process starts in the
 * repository, where the name "headwire" resolves to the built package through its `exports`.
 */
export function runModule(source: string, flags: string[] = []): string {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...flags, "--input-type=module"],
    { cwd: repositoryRoot, input: source, encoding: "utf8", timeout: 60_000 },
  );
  if (status !== 0) throw new Error(`Node exited with status ${status}:\n${stderr}`);
  return stdout;
}
