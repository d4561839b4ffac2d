import { readFileSync } from "node:fs";
import os from "node:os";

/** The hardware, the runtime and the installed peers that a set of figures belongs to. */
export function describeEnvironment() {
  const peers = Object.keys(readManifest("..").devDependencies);
  return {
    cpu: os.cpus()[0]?.model ?? "unknown CPU",
    cores: os.availableParallelism(),
    memoryBytes: os.totalmem(),
    loadAverage: os.loadavg()[0],
    platform: `${os.platform()} ${os.arch()}`,
    node: process.versions.node,
    v8: process.versions.v8,
    headwire: readManifest("../..").version,
    peers: {
      llhttp: process.versions.llhttp,
      ...Object.fromEntries(
        peers.map((name) => [name, readManifest(`../node_modules/${name}`).version]),
      ),
    },
  };
}

function readManifest(folder) {
  return JSON.parse(readFileSync(new URL(`${folder}/package.json`, import.meta.url), "utf8"));
}
