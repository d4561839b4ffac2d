import { browserForm, CONTENT_TYPE, randomBytes } from "./multipart/inputs.js";
import { serverGroup, serverHost } from "./server/host.js";

const OTHERS = [
  { name: "multer", role: "peer" },
  { name: "the body as one Buffer, unparsed", role: "floor" },
];

export const openHost = () =>
  serverHost("serve-express.js", ({ role, engine }) => [role, engine ?? ""]);

function upload(fieldCount, fileBytes) {
  const body = browserForm(fieldCount, randomBytes(fileBytes)).bytes;
  const head = `POST / HTTP/1.1\r\nHost: a.test\r\nContent-Type: ${CONTENT_TYPE}\r\nContent-Length: ${body.length}\r\n\r\n`;
  return Buffer.concat([Buffer.from(head), body]);
}

/** @type {import("../support/workload.js").Group[]} */
export default [
  serverGroup("5 fields and a 50 kB file", () => upload(5, 50_000), 1 / 0.7, OTHERS),
  serverGroup("an 8 MiB file", () => upload(1, 8 << 20), 1 / 0.7, OTHERS),
];
