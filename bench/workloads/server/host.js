import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpus } from "node:os";
import { openConnections, sendRequests } from "./load.js";

const WARM_UP_ROUNDS = 8;

/** One contender's server, in a process of its own. */
class ServerProcess {
  #process;
  #port;
  #request;
  #count;
  #bodies;

  /** The script calls `listen`. */
  async start(script, args) {
    this.#process = fork(new URL(script, import.meta.url), args);
    this.#port = await this.#reply();
    // The load is held to one core, which the server should not have to share.
    spawnSync("taskset", ["-acp", `0-${cpus().length - 1}`, String(this.#process.pid)]);
  }

  async prepare({ data, operations }) {
    this.#request = Buffer.from(data);
    this.#count = operations;
    await this.round();
    return { result: this.#bodies };
  }

  async warmUp() {
    for (let left = WARM_UP_ROUNDS; left > 0; left--) await this.round();
  }

  /** The nanoseconds that passed, and those that the server spent on a CPU. */
  async round() {
    const sockets = await openConnections(this.#port);
    try {
      const cpuBefore = await this.#cpuTime();
      const start = performance.now();
      this.#bodies = await sendRequests(sockets, this.#request, this.#count);
      return [(performance.now() - start) * 1e6, (await this.#cpuTime()) - cpuBefore];
    } finally {
      for (const socket of sockets) socket.destroy();
    }
  }

  latestResult() {
    return this.#bodies;
  }

  close() {
    this.#process.kill();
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

/** A host that puts each contender's server under load. `argsOf` gives the script's arguments. */
export function serverHost(script, argsOf, onClose) {
  const servers = new Map();
  return {
    async ask(contender, command, argument) {
      const { name } = contender;
      if (!servers.has(name)) {
        servers.set(name, new ServerProcess());
        await servers.get(name).start(script, argsOf(contender));
      }
      return servers.get(name)[command](argument);
    },
    close() {
      for (const server of servers.values()) server.close();
      onClose?.();
    },
  };
}
