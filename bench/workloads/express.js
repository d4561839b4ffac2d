import { browserForm, CONTENT_TYPE, randomBytes } from "./multipart/inputs.js";
import { serverHost } from "./server/host.js";
import { CONNECTIONS } from "./server/load.js";

export const openHost = () =>
  serverHost("serve-express.js", ({ role, engine }) => [role, engine ?? ""]);

const group = (name, fieldCount, fileBytes, operations) => ({
  name,
  metrics: ["throughput", "server CPU"],
  input() {
    const body = browserForm(fieldCount, randomBytes(fileBytes)).bytes;
    const head = `POST / HTTP/1.1\r\nHost: a.test\r\nContent-Type: ${CONTENT_TYPE}\r\nContent-Length: ${body.length}\r\n\r\n`;
    const data = Buffer.concat([Buffer.from(head), body]);
    return { data, operations, note: `per upload, on ${CONNECTIONS} connections` };
  },
  contenders: [
    { name: "headwire wasm", role: "subject", engine: "wasm" },
    { name: "headwire js", role: "subject", engine: "js" },
    { name: "multer", role: "peer" },
    { name: "the body as one Buffer, unparsed", role: "floor" },
  ],
});

/** @type {import("../support/workload.js").Group[]} */
export default [
  group("5 fields and a 50 kB file", 5, 50_000, 500),
  group("an 8 MiB file", 1, 8 << 20, 16),
];
