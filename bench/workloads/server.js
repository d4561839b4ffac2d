import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../support/built.js";
import { BROWSER_REQUEST } from "./heads/inputs.js";
import { serverGroup, serverHost } from "./server/host.js";

const UPLOAD_BYTES = 16_384;
const PEERS = [{ name: "node:http", role: "peer" }];

export const openHost = () =>
  serverHost("serve.js", ({ engine }, folder) => {
    const example = join(folder, "http-server.js");
    copyFileSync(join(ROOT, "docs/examples/http-server.js"), example);
    return [pathToFileURL(example).href, engine ?? ""];
  });

const get = () => `${BROWSER_REQUEST.join("\r\n")}\r\n\r\n`;
const post = () =>
  `POST /upload HTTP/1.1\r\nHost: a.test\r\nContent-Length: ${UPLOAD_BYTES}\r\n\r\n${"x".repeat(UPLOAD_BYTES)}`;

/** @type {import("../support/workload.js").Group[]} */
export default [
  serverGroup("a browser's GET", get, 1.5, PEERS),
  serverGroup("a 16 KiB POST", post, 1, PEERS),
];
