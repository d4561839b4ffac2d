import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { Agent, request } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { DIST, ROOT } from "../support/built.js";
import { MAIL_PARSER_WASM } from "../support/mail-parser-module.js";
import { bundle } from "./bundle.js";
import { NotInstalled } from "./not-installed.js";

const PACKAGE = join(ROOT, "test/runtimes/node_modules/workerd");
const WARM_UP_MS = 1000;
/** Long beside an empty request, whose own variation stays in the difference. */
const ROUND_MS = 10;

const MAIL_PARSER_MODULE = `import module from "./mail-parser.wasm";
export const compileMailParser = () => module;`;

const configWith = (wasmFiles) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (compatibilityDate = "2026-04-01", modules = [
    (name = "worker.js", esModule = embed "worker.js"),
    ${wasmFiles.map((file) => `(name = "${file}", wasm = embed "${file}"),`).join("\n")}
  ]))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** One contender in a workerd of its own, timed from outside. */
class RemoteContender {
  #name;
  #process;
  #port;
  #agent = new Agent({ keepAlive: true });
  #calls;

  constructor(name, folder) {
    this.#name = name;
    this.#process = spawn(
      // bin/workerd may be a script, which would not pass on the control descriptor.
      createRequire(import.meta.url)(PACKAGE).default,
      ["serve", "config.capnp", "--control-fd=3"],
      {
        cwd: folder,
        stdio: ["ignore", "inherit", "inherit", "pipe"],
      },
    );
  }

  async start() {
    for await (const line of createInterface(this.#process.stdio[3])) {
      this.#port = JSON.parse(line).port;
      if (this.#port) return;
    }
    throw new Error("workerd did not start");
  }

  prepare({ groupName, data }) {
    const isBytes = data instanceof Uint8Array;
    const message = { command: "prepare", argument: { groupName }, isBytes };
    return this.#send(message, isBytes ? data : JSON.stringify(data));
  }

  /** Lets the compiler settle, and sizes the round. */
  async warmUp() {
    const end = performance.now() + WARM_UP_MS;
    let fastest = Number.POSITIVE_INFINITY;
    this.#calls = 1;
    while (performance.now() < end || this.#calls * fastest < ROUND_MS) {
      fastest = Math.min(fastest, (await this.#time(this.#calls)) / this.#calls);
      this.#calls = Math.min(this.#calls * 2, Math.ceil(ROUND_MS / fastest) + 1);
      // On a core that is never idle, the optimising compiler may not get to finish.
      await sleep(ROUND_MS);
    }
  }

  /** Nanoseconds per call: a request that makes the calls, less the best of three that make none. */
  async round() {
    const empty = Math.min(await this.#time(0), await this.#time(0), await this.#time(0));
    const working = (await this.#time(this.#calls)) - empty;
    return working > 0 ? (working * 1e6) / this.#calls : this.round();
  }

  latestResult() {
    return this.#send({ command: "latestResult" });
  }

  close() {
    this.#agent.destroy();
    // On SIGTERM, workerd waits for its connections.
    this.#process.kill("SIGKILL");
  }

  async #time(calls) {
    const start = performance.now();
    await this.#send({ command: "round", argument: { calls } });
    return performance.now() - start;
  }

  async #send(message, body) {
    const headers = { message: JSON.stringify({ name: this.#name, ...message }) };
    const options = { host: "127.0.0.1", port: this.#port, method: "POST", headers };
    const sent = request({ ...options, agent: this.#agent }).end(body);
    const [response] = await once(sent, "response");
    if (response.statusCode !== 200) throw new Error(`workerd answered ${response.statusCode}`);
    return json(response);
  }
}

/** A host that gives each contender a Worker with no compatibility flags, and so no Buffer. */
export async function openWorkerd() {
  if (!existsSync(PACKAGE)) throw new NotInstalled("Run npm ci --prefix test/runtimes");
  const dist = join(DIST, "workerd");
  const code = await bundle("in-workerd.js", dist, MAIL_PARSER_MODULE);
  const folder = mkdtempSync(join(tmpdir(), "headwire-bench-"));
  writeFileSync(join(folder, "worker.js"), code);
  const wasmFilesIn = (path) => readdirSync(path).filter((file) => file.endsWith(".wasm"));
  for (const file of wasmFilesIn(dist)) copyFileSync(join(dist, file), join(folder, file));
  copyFileSync(MAIL_PARSER_WASM, join(folder, "mail-parser.wasm"));
  writeFileSync(join(folder, "config.capnp"), configWith(wasmFilesIn(folder)));
  const contenders = new Map();
  return {
    runtime: `workerd ${JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8")).version}`,
    async ask({ name }, command, argument) {
      if (!contenders.has(name)) {
        contenders.set(name, new RemoteContender(name, folder));
        await contenders.get(name).start();
      }
      return contenders.get(name)[command](argument);
    },
    close() {
      for (const contender of contenders.values()) contender.close();
      rmSync(folder, { recursive: true });
    },
  };
}
