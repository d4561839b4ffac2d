import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createProject } from "../hosts/project.js";
import { ROOT } from "../support/built.js";
import { BROWSER_REQUEST } from "./heads/inputs.js";
import { CONNECTIONS, openConnections, sendRequests } from "./server/load.js";

const REQUESTS_PER_ROUND = 1000;
const WARM_UP_ROUNDS = 8;
const UPLOAD_BYTES = 16_384;

/** One contender's server, in a process of its own. */
class Server {
  #process;
  #port;
  #request;
  #bodies;

  async start(exampleUrl, engine) {
    this.#process = fork(new URL("server/serve.js", import.meta.url), [exampleUrl, engine ?? ""]);
    this.#port = await this.#reply();
    // The load is held to one core, which the server should not have to share.
    spawnSync("taskset", ["-acp", `0-${cpus().length - 1}`, String(this.#process.pid)]);
  }

  async prepare({ data }) {
    this.#request = Buffer.from(data);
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
      this.#bodies = await sendRequests(sockets, this.#request, REQUESTS_PER_ROUND);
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

/** A host that puts each contender's server under load. */
export function openHost() {
  const project = createProject();
  const example = join(project.folder, "http-server.js");
  copyFileSync(join(ROOT, "docs/examples/http-server.js"), example);
  const servers = new Map();
  return {
    async ask({ name, engine }, command, argument) {
      if (!servers.has(name)) {
        servers.set(name, new Server());
        await servers.get(name).start(pathToFileURL(example).href, engine);
      }
      return servers.get(name)[command](argument);
    },
    close() {
      for (const server of servers.values()) server.close();
      project.remove();
    },
  };
}

const group = (name, lines, body = "") => ({
  name,
  metrics: ["throughput", "server CPU"],
  input: () => ({
    data: `${lines.join("\r\n")}\r\n\r\n${body}`,
    operations: REQUESTS_PER_ROUND,
    note: `per request, on ${CONNECTIONS} connections`,
  }),
  contenders: [
    { name: "headwire wasm", role: "subject", engine: "wasm" },
    { name: "headwire js", role: "subject", engine: "js" },
    { name: "node:http", role: "peer" },
  ],
});

/** @type {import("../support/workload.js").Group[]} */
export default [
  group("a browser's GET", BROWSER_REQUEST),
  group(
    "a 16 KiB POST",
    ["POST /upload HTTP/1.1", "Host: a.test", `Content-Length: ${UPLOAD_BYTES}`],
    "x".repeat(UPLOAD_BYTES),
  ),
];
