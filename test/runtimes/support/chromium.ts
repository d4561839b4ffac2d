import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
};

function findChromium(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const path = process.env.CHROMIUM ?? folders.map((at) => join(at, "chromium")).find(existsSync);
  if (path === undefined) throw new Error("Put chromium on PATH, or set CHROMIUM to its path");
  return path;
}

/** Starts the machine's Chromium, headless. Call `close()` on the result. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

/** Serves files on loopback, each with `headers`. `files` has keys such as "/index.html". */
export async function serveFiles(
  files: Record<string, string | Uint8Array>,
  headers: Record<string, string> = {},
): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => {
    const path = request.url === "/" ? "/index.html" : String(request.url);
    if (!Object.hasOwn(files, path)) return void response.writeHead(404).end();
    const type = `${TYPES[extname(path)] ?? "text/plain"}; charset=utf-8`;
    response.writeHead(200, { "content-type": type, ...headers }).end(files[path]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => void server.close().closeAllConnections(),
  };
}
