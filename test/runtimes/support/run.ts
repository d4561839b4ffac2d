import { execFile } from "node:child_process";
import { join } from "node:path";

/** The path of a file among the packages that test/runtimes installs. */
export function toolPath(path: string): string {
  return join(import.meta.dirname, "../node_modules", path);
}

/** Runs a program to its end and gives its standard output. A failure rejects with all it printed. */
export function run(program: string, args: string[], cwd: string): Promise<string> {
  const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}
