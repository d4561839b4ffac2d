import { existsSync, readFileSync } from "node:fs";
import { corpusUrl } from "../../support/workload.js";

/** Values as common clients and servers send them, for fields that the captures lack or predate. */
const WRITTEN = {
  "content-type": [
    "application/json",
    "application/json; charset=utf-8",
    "text/html; charset=UTF-8",
    "application/x-www-form-urlencoded",
    "multipart/form-data; boundary=----WebKitFormBoundary7MA4YWxkTrZu0gW",
    'application/ld+json; profile="https://www.w3.org/ns/activitystreams"',
  ],
  "content-disposition": [
    "inline",
    'attachment; filename="report-2026.pdf"',
    "attachment; filename=export.csv",
    'form-data; name="avatar"; filename="IMG_0042.jpeg"',
    'inline; filename="Annual results (final).xlsx"',
    `attachment; filename="resume.pdf"; filename*=UTF-8''r%C3%A9sum%C3%A9.pdf`,
  ],
  accept: [
    "*/*",
    "application/json, text/plain, */*",
    "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8",
    "image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8",
  ],
  "accept-language": ["en-US,en;q=0.9", "de-CH,de;q=0.9,fr;q=0.8,en;q=0.7", "fr", "ja,en;q=0.5"],
  "accept-encoding": [
    "gzip",
    "gzip, deflate",
    "gzip, deflate, br, zstd",
    "br;q=1.0, gzip;q=0.8, *;q=0.1",
  ],
  cookie: ["session=7f3c9a1e5b2d48c6a0e4f8b1d7c3a592; theme=dark; basket=3; consent=essential"],
  "set-cookie": [
    "id=a3fWa; Max-Age=2592000; Path=/; Secure; HttpOnly; SameSite=Lax",
    "lang=en; Expires=Wed, 21 Oct 2026 07:28:00 GMT; Domain=example.com; Path=/",
  ],
  "cache-control": [
    "no-store",
    "public, max-age=31536000, immutable",
    "private, max-age=0, must-revalidate",
  ],
  range: ["bytes=0-", "bytes=0-1023", "bytes=-500", "bytes=1048576-2097151", "bytes=0-99, 200-299"],
};

function captured(name) {
  const values = [];
  for (const kind of ["requests", "responses"]) {
    const file = corpusUrl(`real-heads/${kind}.json`);
    if (!existsSync(file)) continue;
    for (const line of JSON.parse(readFileSync(file, "utf8")).join("").split("\r\n")) {
      if (line.toLowerCase().startsWith(`${name}: `)) values.push(line.slice(name.length + 2));
    }
  }
  return values;
}

/** A field's distinct values: the written ones, and the captured ones when they are there. */
export function valuesOf(name) {
  return [...new Set([...WRITTEN[name], ...captured(name)])];
}
