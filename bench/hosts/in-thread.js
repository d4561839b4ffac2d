import { parentPort, workerData } from "node:worker_threads";
import { contenderCommands } from "../support/commands.js";
import { Timer } from "../support/timer.js";

const { default: groups } = await import(workerData.workloadUrl);
const commands = contenderCommands(groups, workerData.name, Timer);

parentPort.on("message", async ({ command, argument }) => {
  parentPort.postMessage(await commands[command](argument));
});
