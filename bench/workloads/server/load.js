import { execFile, spawnSync } from "node:child_process";
import { connect } from "node:net";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { NotInstalled } from "../../hosts/not-installed.js";

export const CONNECTIONS = 16;
const TIME_LIMIT_MS = 20_000;
const SCRIPT = fileURLToPath(new URL("load.lua", import.meta.url));

export function requireWrk() {
  if (spawnSync("wrk", ["--version"]).error) throw new NotInstalled("Put wrk on PATH.");
}

/** The body of the answer to one request on loopback, which must be a 200 with a line of JSON. */
export async function sendOnce(port, request) {
  const socket = connect({ host: "127.0.0.1", port, signal: AbortSignal.timeout(TIME_LIMIT_MS) });
  socket.write(request);
  let answer = "";
  for await (const chunk of socket) {
    answer += chunk.latin1Slice();
    if (answer.endsWith("}\n")) break;
  }
  if (!answer.startsWith("HTTP/1.1 200 ")) throw new Error(`The server answered: ${answer}`);
  return answer.slice(answer.indexOf("\r\n\r\n") + 4);
}

/** Has wrk repeat the request in a file for one second, one at a time on each connection. */
export async function load(port, requestFile) {
  const options = ["-t1", `-c${CONNECTIONS}`, "-d1s", "-s", SCRIPT];
  const { stdout } = await promisify(execFile)(
    "wrk",
    [...options, `http://127.0.0.1:${port}/`, "--", requestFile],
    { timeout: TIME_LIMIT_MS },
  );
  const { requests, microseconds, errors } = JSON.parse(stdout.slice(stdout.lastIndexOf("{")));
  if (errors > 0 || requests === 0) throw new Error(`Requests failed.\n${stdout}`);
  return { requests, nanoseconds: microseconds * 1e3 };
}
