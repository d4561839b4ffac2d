import { once } from "node:events";
import { connect } from "node:net";

export const CONNECTIONS = 16;
const TIME_LIMIT_MS = 20_000;

/** Opens the connections of one round to a port on loopback. The time limit destroys them. */
export function openConnections(port) {
  const options = { host: "127.0.0.1", port, noDelay: true };
  return Promise.all(
    Array.from({ length: CONNECTIONS }, async () => {
      const socket = connect({ ...options, signal: AbortSignal.timeout(TIME_LIMIT_MS) });
      await once(socket, "connect");
      return socket;
    }),
  );
}

/**
 * Sends a request `count` times, one at a time on each connection. Resolves to the distinct bodies
 * of the answers, each of which must be a 200 with one line of JSON.
 */
export async function sendRequests(sockets, request, count) {
  const bodies = new Set();
  let unsent = count;
  const keepBusy = (socket) =>
    new Promise((resolve, reject) => {
      let answer = "";
      const sendNext = () => (unsent-- > 0 ? socket.write(request) : resolve());
      socket.on("error", reject).on("end", () => reject(new Error("The server hung up")));
      socket.on("data", (chunk) => {
        answer += chunk.latin1Slice();
        if (!answer.endsWith("}\n")) return;
        if (!answer.startsWith("HTTP/1.1 200 ")) return reject(new Error(answer));
        bodies.add(answer.slice(answer.indexOf("\r\n\r\n") + 4));
        answer = "";
        sendNext();
      });
      sendNext();
    });
  await Promise.all(sockets.map(keepBusy));
  return [...bodies];
}
