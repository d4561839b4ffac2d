import { contenderCommands } from "../support/commands.js";
import groups from "../workloads/web/contenders.js";

/** Takes the place of a Timer, since the clock stands still here. A round is `calls` calls. */
class Repeater {
  result;

  constructor(run, isAsync) {
    this.round = isAsync
      ? async ({ calls }) => {
          for (let left = calls; left > 0; left--) this.result = await run();
        }
      : ({ calls }) => {
          for (let left = calls; left > 0; left--) this.result = run();
        };
  }
}

let commands;

export default {
  /** The header Message holds a command. The body holds its data, as JSON or as bytes. */
  async fetch(request) {
    const { name, command, argument, isBytes } = JSON.parse(request.headers.get("message"));
    commands ??= contenderCommands(groups, name, Repeater);
    if (command === "prepare") {
      argument.data = isBytes ? new Uint8Array(await request.arrayBuffer()) : await request.json();
    }
    return Response.json((await commands[command](argument)) ?? null);
  },
};
