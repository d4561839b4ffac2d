import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Miniflare, type WorkerOptions } from "miniflare";
import { bundleForWorkerd } from "./bundle";
import { run, toolPath } from "./run";

/**
 * Runs a Worker's `test` handler in workerd with no compatibility flags, and gives what it logged.
 * `entry` must be inside the installed project.
 */
export async function runInWorkerd(entry: string, compatibilityDate: string): Promise<string> {
  const { folder, modules } = await bundleForWorkerd(entry);
  const listed = modules.map(
    (name) =>
      `(name = "${name}", ${name.endsWith(".wasm") ? "wasm" : "esModule"} = embed "${name}")`,
  );
  const worker = `(modules = [${listed.join(", ")}], compatibilityDate = "${compatibilityDate}")`;
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = ${worker})]);`,
  );
  return run(toolPath("workerd/bin/workerd"), ["test", "config.capnp"], folder);
}

/**
 * Serves a Worker on loopback with bindings, such as `{ r2Buckets: ["FILES"] }`. `entry` must be
 * inside the installed project. Call `dispose()` on the result.
 */
export async function serveWorker(
  entry: string,
  bindings?: Partial<WorkerOptions>,
): Promise<Miniflare> {
  const { folder, modules } = await bundleForWorkerd(entry);
  const server = new Miniflare({
    ...bindings,
    // Otherwise Miniflare downloads a sample of `request.cf`.
    cf: false,
    host: "127.0.0.1",
    compatibilityDate: "2026-04-01",
    modulesRoot: folder,
    modules: modules.map((name) => ({
      type: name.endsWith(".wasm") ? "CompiledWasm" : "ESModule",
      path: join(folder, name),
    })),
  });
  await server.ready;
  return server;
}
