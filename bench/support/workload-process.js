// Measures the groups of one workload and sends each result to bench/run.js.
import { once } from "node:events";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import { measureGroup } from "./measure.js";

const workloadUrl = process.argv[2];
const settings = JSON.parse(process.argv[3]);
const groupFilter = new RegExp(settings.group, "i");
const contenderFilter = new RegExp(settings.contender, "i");
const send = promisify(process.send.bind(process));
const threads = new Map();

async function ask({ name }, command, argument) {
  if (!threads.has(name)) {
    const script = new URL("contender-thread.js", import.meta.url);
    threads.set(name, new Worker(script, { workerData: { workloadUrl, name } }));
  }
  const thread = threads.get(name);
  thread.postMessage({ command, argument });
  try {
    const [reply] = await once(thread, "message");
    return reply;
  } catch (cause) {
    throw new Error(`${name} failed in ${command}`, { cause });
  }
}

const { default: groups } = await import(workloadUrl);
for (const group of groups) {
  const contenders = group.contenders.filter(({ name }) => contenderFilter.test(name));
  if (!groupFilter.test(group.name) || contenders.length === 0) continue;
  await send(await measureGroup({ ...group, contenders }, settings.rounds, ask));
}
await Promise.all([...threads.values()].map((thread) => thread.terminate()));
