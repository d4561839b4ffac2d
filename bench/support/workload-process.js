// Measures the groups of one workload and sends each result to bench/run.js.
import { basename } from "node:path";
import { promisify } from "node:util";
import { NotInstalled } from "../hosts/not-installed.js";
import { openThreads } from "../hosts/threads.js";
import { measureGroup } from "./measure.js";

const workloadUrl = process.argv[2];
const settings = JSON.parse(process.argv[3]);
const groupFilter = new RegExp(settings.group, "i");
const contenderFilter = new RegExp(settings.contender, "i");
const send = promisify(process.send.bind(process));

async function measureAll(groups, host) {
  const ask = (contender, command, argument) =>
    host.ask(contender, command, argument).catch((cause) => {
      throw new Error(`${contender.name} failed in ${command}`, { cause });
    });
  for (const group of groups) {
    const contenders = group.contenders.filter(({ name }) => contenderFilter.test(name));
    if (!groupFilter.test(group.name) || contenders.length === 0) continue;
    for (const result of await measureGroup({ ...group, contenders }, settings.rounds, ask)) {
      await send({ ...result, runtime: host.runtime });
    }
  }
}

const { default: groups, openHost = openThreads } = await import(workloadUrl);
let host;
try {
  host = await openHost(workloadUrl);
  await measureAll(groups, host);
} catch (error) {
  if (!(error instanceof NotInstalled)) throw error;
  console.log(`\nSkipped ${basename(workloadUrl, ".js")}. ${error.message}`);
} finally {
  await host?.close();
}
