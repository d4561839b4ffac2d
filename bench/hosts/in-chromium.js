import { contenderCommands } from "../support/commands.js";
import { Timer } from "../support/timer.js";
import groups from "../workloads/web/contenders.js";

const commands = contenderCommands(groups, self.name, Timer);

self.onmessage = async ({ data: { command, argument } }) => {
  try {
    if (argument?.dataUrl) {
      argument.data = new Uint8Array(await (await fetch(argument.dataUrl)).arrayBuffer());
    }
    self.postMessage({ json: JSON.stringify((await commands[command](argument)) ?? null) });
  } catch (error) {
    self.postMessage({ error });
  }
};
