import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { text } from "node:stream/consumers";

const REPORT_SECONDS = 120;
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript" };

/** Keeps `url` open in a browser until `report` settles, and then gives its outcome. */
export type Visit = (url: string, report: Promise<string>) => Promise<string>;

/** The path that the environment's `variable` holds, or else that of `program` on PATH. */
export function findBrowser(program: string, variable: string): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const path = process.env[variable] || folders.map((at) => join(at, program)).find(existsSync);
  if (!path) throw new Error(`Put ${program} on PATH, or set ${variable} to its path`);
  return path;
}

/**
 * Serves `files` on the loopback, each with `headers`, and visits "/index.html". Gives the text
 * that the page posts to "/report", or rejects with what it posts to "/failure".
 */
export async function reportOfPage(
  visit: Visit,
  files: Record<string, string>,
  headers: Record<string, string>,
): Promise<string> {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  let timer: NodeJS.Timeout | undefined;
  const report = new Promise<string>((resolve, reject) => {
    const fail = (reason: string) => reject(new Error(reason));
    timer = setTimeout(fail, REPORT_SECONDS * 1000, `No report within ${REPORT_SECONDS} seconds`);
    server.on("request", (request, response) => {
      const path = String(request.url);
      if (path === "/report" || path === "/failure") {
        text(request).then(path === "/report" ? resolve : fail, reject);
      } else if (Object.hasOwn(files, path)) {
        const type = `${TYPES[extname(path)]}; charset=utf-8`;
        response.writeHead(200, { "content-type": type, ...headers }).end(files[path]);
      } else {
        response.writeHead(404).end();
      }
    });
  });
  const { port } = server.address() as AddressInfo;
  try {
    return await visit(`http://127.0.0.1:${port}/index.html`, report);
  } finally {
    clearTimeout(timer);
    server.close().closeAllConnections();
  }
}
