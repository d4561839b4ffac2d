// Field names that a scan recognises, so that look-ups compare no characters and iteration makes
// no string for them. They are an optimisation alone: other names give the same results.

import {
  NAME_BYTES,
  NAME_HASH_FACTOR,
  NAME_HASH_SHIFT,
  NAME_HASH_TABLE,
  NAME_TABLE,
  PREFIX_MASKS,
} from "../../assembly/layout";

/** By id, in their usual spelling. Id 0 stands for any other name. */
export const COMMON_NAMES: readonly string[] = [
  "",
  "Accept",
  "Accept-Encoding",
  "Accept-Language",
  "Accept-Ranges",
  "Access-Control-Allow-Origin",
  "Age",
  "Authorization",
  "Cache-Control",
  "Cc",
  "Connection",
  "Content-Disposition",
  "Content-Encoding",
  "Content-ID",
  "Content-Language",
  "Content-Length",
  "Content-Range",
  "Content-Security-Policy",
  "Content-Transfer-Encoding",
  "Content-Type",
  "Cookie",
  "Date",
  "ETag",
  "Expect",
  "Expires",
  "From",
  "Host",
  "If-Match",
  "If-Modified-Since",
  "If-None-Match",
  "If-Range",
  "Keep-Alive",
  "Last-Modified",
  "Link",
  "Location",
  "Message-ID",
  "MIME-Version",
  "Origin",
  "Pragma",
  "Priority",
  "Range",
  "Received",
  "Referer",
  "Reply-To",
  "Sec-Fetch-Dest",
  "Sec-Fetch-Mode",
  "Sec-Fetch-Site",
  "Sec-Fetch-User",
  "Server",
  "Set-Cookie",
  "Strict-Transport-Security",
  "Subject",
  "To",
  "Transfer-Encoding",
  "Upgrade",
  "Upgrade-Insecure-Requests",
  "User-Agent",
  "Vary",
  "Via",
  "X-Cache",
  "X-Content-Type-Options",
  "X-Forwarded-For",
  "X-Forwarded-Proto",
  "X-Frame-Options",
];

export const LOWER_CASE_NAMES: readonly string[] = /* @__PURE__ */ COMMON_NAMES.map((name) =>
  name.toLowerCase(),
);

function idsByName(): Record<string, number> {
  const ids: Record<string, number> = Object.create(null);
  for (let id = 1; id < COMMON_NAMES.length; id++) {
    ids[COMMON_NAMES[id]] = id;
    ids[LOWER_CASE_NAMES[id]] = id;
  }
  return ids;
}

/** Holds each name in its usual spelling and in lower case. A Map takes twice as long to ask. */
export const COMMON_NAME_IDS: Readonly<Record<string, number | undefined>> =
  /* @__PURE__ */ idsByName();

/** Ignores case, and differs between all common names. */
export function nameHash(memory: Uint8Array, start: number, end: number): number {
  const letters = (memory[start] << 16) | (memory[end - 1] << 8) | memory[end - 2];
  const key = ((end - start) << 24) | (letters & 0x1f1f1f);
  return Math.imul(key, NAME_HASH_FACTOR) >>> NAME_HASH_SHIFT;
}

export function writeNameTables(memory: Uint8Array): void {
  memory.fill(0xff, PREFIX_MASKS, PREFIX_MASKS + NAME_BYTES);
  // No line of text starts like the entry of id 0.
  memory[NAME_TABLE] = 0xff;
  for (let id = 1; id < COMMON_NAMES.length; id++) {
    const name = COMMON_NAMES[id];
    const start = NAME_TABLE + id * NAME_BYTES;
    for (let at = 0; at < name.length; at++) memory[start + at] = name.charCodeAt(at);
    memory[start + name.length] = 0x3a;
    memory[NAME_HASH_TABLE + nameHash(memory, start, start + name.length)] = id;
  }
}
