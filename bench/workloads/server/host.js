import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { createProject } from "../../hosts/project.js";
import { CONNECTIONS, load, requireWrk, sendOnce } from "./load.js";

/** A round lasts a second, so servers get fewer than other workloads. */
const MOST_ROUNDS = 15;

/** One contender's server, in a process of its own. */
class ServerProcess {
  #process;
  #port;
  #request;
  #requestFile;

  constructor(requestFile) {
    this.#requestFile = requestFile;
  }

  /** The script calls `listen`. */
  async start(script, args) {
    this.#process = fork(new URL(script, import.meta.url), args);
    this.#port = await this.#reply();
    // The load is held to one core, which the server should not have to share.
    spawnSync("taskset", ["-acp", `0-${cpus().length - 1}`, String(this.#process.pid)]);
  }

  async prepare({ data }) {
    this.#request = Buffer.from(data);
    writeFileSync(this.#requestFile, this.#request);
    return { result: await this.latestResult() };
  }

  async warmUp() {
    await this.round();
    await this.round();
  }

  /** For one request, the nanoseconds that passed and those that the server spent on a CPU. */
  async round() {
    const cpuBefore = await this.#cpuTime();
    const { requests, nanoseconds } = await load(this.#port, this.#requestFile);
    return [nanoseconds / requests, ((await this.#cpuTime()) - cpuBefore) / requests];
  }

  latestResult() {
    return sendOnce(this.#port, this.#request);
  }

  close() {
    this.#process.disconnect();
  }

  #cpuTime() {
    this.#process.send("cpu");
    return this.#reply();
  }

  async #reply() {
    const [reply] = await once(this.#process, "message", { signal: AbortSignal.timeout(20_000) });
    return reply;
  }
}

/**
 * A host that puts each contender's server under load. `argsOf` gives the script's arguments, from
 * the contender and a folder in which the package is installed.
 */
export function serverHost(script, argsOf) {
  requireWrk();
  const project = createProject();
  const servers = new Map();
  return {
    async ask(contender, command, argument) {
      const { name } = contender;
      if (!servers.has(name)) {
        servers.set(name, new ServerProcess(join(project.folder, "request")));
        await servers.get(name).start(script, argsOf(contender, project.folder));
      }
      return servers.get(name)[command](argument);
    },
    close() {
      for (const server of servers.values()) server.close();
      project.remove();
    },
  };
}

/** Both engines and `others`, each loaded with the bytes that `request` gives. */
export function serverGroup(name, request, ratio, others) {
  return {
    name,
    metrics: ["throughput", "server CPU"],
    mostRounds: MOST_ROUNDS,
    input: () => ({ data: request(), note: `per request, on ${CONNECTIONS} connections` }),
    contenders: [
      { name: "headwire wasm", role: "subject", engine: "wasm", target: { ratio } },
      { name: "headwire js", role: "subject", engine: "js" },
      ...others,
    ],
  };
}
