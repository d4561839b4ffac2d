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
  clientAddress: [
    "203.0.113.7",
    "198.51.100.23, 10.0.3.4",
    "192.0.2.60, 203.0.113.195, 172.16.8.1, 10.2.0.9",
    "2001:db8:85a3::8a2e:370:7334",
    "2001:db8::17, fd00::2, 10.0.3.4",
  ],
};

/** Values with several parameters, quotes or escapes, which miss any shortcut. */
export const INTRICATE = {
  "content-type": [
    'text/html; charset="UTF-8"',
    "Text/Plain;Charset=ISO-8859-1;format=flowed;delsp=yes",
    'multipart/related; type="application/xop+xml"; start="<root@a.test>"; boundary="uuid:0ca0e16e"',
    'application/soap+xml; charset=utf-8; action="urn:example:GetQuote"',
    'video/mp4; codecs="avc1.42E01E, mp4a.40.2"',
    "application/vnd.api+json; version=2; charset=utf-8",
  ],
  "content-disposition": [
    `attachment; filename="resume.pdf"; filename*=UTF-8''r%C3%A9sum%C3%A9.pdf`,
    "attachment; filename*=UTF-8''%E5%A0%B1%E5%91%8A%E6%9B%B8%202026.xlsx",
    "attachment; filename=rates.txt; filename*=utf-8''%e2%82%ac%20rates.txt",
    'attachment; filename="the \\"final\\" draft.docx"',
    'attachment; filename="scan 12.png"; size=48213; modification-date="Wed, 12 Feb 2025 16:29:51 GMT"',
    'INLINE;FILENAME="a;b.txt"',
  ],
  accept: [
    "text/html,application/xhtml+xml,application/xml;q=0.9,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
    'application/ld+json; profile="https://www.w3.org/ns/activitystreams", application/json; q=0.9',
    "text/html; level=1; q=0.4, text/*; q=0.3, image/png; q=0.5",
  ],
  readCookies: [
    "prefs=%7B%22theme%22%3A%22dark%22%7D; sid=s%3AuL2kX9.Yq0%2FZ; _ga=GA1.2.1182937465.1766000000",
    "name=Ren%C3%A9e; next=%2Fbasket%3Fstep%3D2; _gid=GA1.2.99120345.1766000000; seen=1",
  ],
  "set-cookie": [
    'consent="a=1&b=2"; path=/; expires=Fri, 31-Dec-2027 23:59:59 GMT; domain=.example.com; secure',
    "__Host-id=9f86d081; Path=/; Secure; HttpOnly; SameSite=None; Partitioned; Priority=High",
    "JSESSIONID=1A530637289A03B07199A44E8D531427;Version=1;Comment=;Path=/app;Max-Age=1800",
  ],
  "cache-control": [
    'private="Set-Cookie, X-User", max-age=60',
    "public,max-age=600,s-maxage=3600,stale-while-revalidate=30,stale-if-error=86400",
    "no-store, no-cache, must-revalidate, post-check=0, pre-check=0",
  ],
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
export function valuesOf(row) {
  const name = row === "readCookies" ? "cookie" : row;
  return [...new Set([...WRITTEN[name], ...captured(name)])];
}
