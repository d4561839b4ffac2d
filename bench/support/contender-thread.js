// Runs one contender. An application loads one parser and one engine, so none shares its type
// feedback or its garbage with another here.
import { parentPort, workerData } from "node:worker_threads";
import { Timer } from "./timer.js";

const { default: groups } = await import(workerData.workloadUrl);
let timer;

const commands = {
  async prepare({ groupName, data }) {
    const { contenders } = groups.find(({ name }) => name === groupName);
    const job = await contenders.find(({ name }) => name === workerData.name).prepare(data);
    const result = job.run();
    timer = new Timer(job.run, typeof result?.then === "function");
    return { result: await result, answer: await job.answer?.() };
  },
  warmUp: () => timer.warmUp(),
  round: () => timer.round(),
  latestResult: () => timer.result,
};

parentPort.on("message", async ({ command, argument }) => {
  parentPort.postMessage(await commands[command](argument));
});
