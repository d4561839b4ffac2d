import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createProject } from "../hosts/project.js";
import { ROOT } from "../support/built.js";
import { BROWSER_REQUEST } from "./heads/inputs.js";
import { serverHost } from "./server/host.js";
import { CONNECTIONS } from "./server/load.js";

const REQUESTS_PER_ROUND = 1000;
const UPLOAD_BYTES = 16_384;

export function openHost() {
  const project = createProject();
  const example = join(project.folder, "http-server.js");
  copyFileSync(join(ROOT, "docs/examples/http-server.js"), example);
  const argsOf = ({ engine }) => [pathToFileURL(example).href, engine ?? ""];
  return serverHost("serve.js", argsOf, project.remove);
}

const group = (name, lines, body = "") => ({
  name,
  metrics: ["throughput", "server CPU"],
  input: () => ({
    data: `${lines.join("\r\n")}\r\n\r\n${body}`,
    operations: REQUESTS_PER_ROUND,
    note: `per request, on ${CONNECTIONS} connections`,
  }),
  contenders: [
    { name: "headwire wasm", role: "subject", engine: "wasm" },
    { name: "headwire js", role: "subject", engine: "js" },
    { name: "node:http", role: "peer" },
  ],
});

/** @type {import("../support/workload.js").Group[]} */
export default [
  group("a browser's GET", BROWSER_REQUEST),
  group(
    "a 16 KiB POST",
    ["POST /upload HTTP/1.1", "Host: a.test", `Content-Length: ${UPLOAD_BYTES}`],
    "x".repeat(UPLOAD_BYTES),
  ),
];
