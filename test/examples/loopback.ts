import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, type Server, type Socket } from "node:net";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

export const hasCurl = spawnSync("curl", ["--version"]).status === 0;

/** Serves on a free loopback port until the test is over. */
export async function listen(server: Server) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return { sockets, url: `http://127.0.0.1:${port}`, dial: () => connect(port, "127.0.0.1") };
}

export function curl(args: string[], input?: Buffer) {
  const running = promisify(execFile)("curl", ["-q", "-sSv", "--noproxy", "*", ...args]);
  running.child.stdin?.end(input);
  return running;
}
