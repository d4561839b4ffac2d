// Memory, which the timed workloads do not show: npm run bench:memory [--quick] [name...]
import { mkdtemp, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { heldBytes } from "./support/held-bytes.js";
import { importBuilt } from "./support/workload.js";
import {
  CONTENT_TYPE,
  FILE_CLOSING,
  FILE_OPENING,
  randomBytes,
} from "./workloads/multipart/inputs.js";

const MIB = 1 << 20;
const { values, positionals } = parseArgs({
  options: { quick: { type: "boolean" } },
  allowPositionals: true,
});
/** A quick run takes a fifth of each count, and times nothing. */
const share = values.quick ? 0.2 : 1;
const { HttpParser } = await importBuilt();

function drain(parser, chunk) {
  parser.write(chunk);
  let bytes = 0;
  for (let event = parser.next(); event; event = parser.next()) bytes += event.data?.length ?? 0;
  return bytes;
}

const kib = (bytes) => `${(bytes / 1024).toFixed(0)} KiB`;

/** Fails above `most` bytes. */
function moreHeld(growth, most = MIB) {
  if (growth > most) process.exitCode = 1;
  return `${kib(growth)} more is held${growth > most ? "  FAILED" : ""}`;
}

/** A form of one file, each chunk newly allocated as a socket's are, so that keeping any shows. */
async function* uploadOf(size) {
  const chunk = randomBytes(0x10000);
  yield Buffer.from(FILE_OPENING);
  for (let sent = 0; sent < size; sent += chunk.length) yield Buffer.from(chunk);
  yield Buffer.from(FILE_CLOSING);
}

/** A message whose one part is `size` bytes in base64, in new chunks too. */
async function* mailOf(size) {
  const blockBytes = 57 * 840;
  const content = Buffer.from(randomBytes(blockBytes));
  const linesOf = (bytes) => Buffer.from(bytes.toString("base64").replace(/.{76}/g, "$&\r\n"));
  const chunk = linesOf(content);
  yield Buffer.from("Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n");
  yield Buffer.from("Content-Type: application/zip\r\nContent-Transfer-Encoding: base64\r\n\r\n");
  for (let left = size; left >= blockBytes; left -= blockBytes) yield Buffer.from(chunk);
  yield linesOf(content.subarray(0, size % blockBytes));
  yield Buffer.from("\r\n--b--\r\n");
}

/** Streams the parts that `open` gives, whose content must come to `size` bytes. */
async function heldWhileReading(size, what, open) {
  const heldBefore = heldBytes();
  const residentBefore = process.memoryUsage.rss();
  let peak = residentBefore;
  let bytes = 0;
  let held;
  for await (const part of await open()) {
    for await (const data of part) {
      bytes += data.length;
      peak = Math.max(peak, process.memoryUsage.rss());
      // Taken near the end, while the parser and the part are still in use.
      if (bytes > size - MIB) held ??= heldBytes() - heldBefore;
    }
  }
  if (bytes !== size) throw new Error(`Read ${bytes} bytes of a ${size}-byte ${what}`);
  const growth = Math.round((peak - residentBefore) / MIB);
  return `over a ${bytes / MIB} MiB ${what}, resident memory peaks ${growth} MiB higher and ${moreHeld(held, 4 * MIB)}`;
}

/**
 * Saves `count` uploads of `size` bytes to disk at once. They all wait for each other after their
 * first chunks and before their last, where what is held is measured.
 */
async function heldWhileSaving(count, size) {
  const { readForm } = await importBuilt("multipart");
  const { diskStore } = await importBuilt("node/node");
  const folder = await mkdtemp(join(tmpdir(), "headwire-"));
  const heldBefore = heldBytes();
  const residentBefore = process.memoryUsage.rss();
  let peak = residentBefore;
  const held = [];
  let waiting = [];
  const meet = () =>
    new Promise((resolve) => {
      if (waiting.push(resolve) < count) return;
      held.push(heldBytes() - heldBefore);
      for (const resume of waiting) resume();
      waiting = [];
    });
  async function* pausing() {
    let index = 0;
    for await (const chunk of uploadOf(size)) {
      yield chunk;
      peak = Math.max(peak, process.memoryUsage.rss());
      if (++index === 2 || index === size / 0x10000) await meet();
    }
  }
  const limits = { totalBytes: Infinity };
  const options = { contentType: CONTENT_TYPE, store: diskStore(folder), limits };
  try {
    const forms = Array.from({ length: count }, () => readForm(pausing(), options));
    for (const { files } of await Promise.all(forms)) {
      const saved = (await stat(files[0].stored)).size;
      if (saved !== size) throw new Error(`Saved ${saved} bytes of a ${size}-byte file`);
    }
  } finally {
    await rm(folder, { recursive: true });
  }
  const growth = Math.round((peak - residentBefore) / MIB);
  const early = moreHeld(held[0], MIB + count * 256 * 1024);
  // An upload holds two chunks or three, depending on the moment.
  const late = moreHeld(held[1] - held[0], MIB + count * 0x10000);
  return `over ${count} × ${size / MIB} MiB, resident memory peaks ${growth} MiB higher; at the start ${early}, and from there to the end ${late}`;
}

/** Compares what is held after the last step with what was after the first tenth. */
async function heldOver(count, what, step) {
  let before;
  for (let at = 0; at < count; at++) {
    if (at === count / 10) before = heldBytes();
    await step(at);
  }
  return `over ${count.toLocaleString("en")} ${what}, ${moreHeld(heldBytes() - before)}`;
}

const MEASURES = {
  // First, because pages that other measures leave resident would hide its growth.
  async upload() {
    const { parseMultipart } = await importBuilt("multipart");
    const size = Math.round(2048 * share) * MIB;
    return heldWhileReading(size, "file", () =>
      parseMultipart(uploadOf(size), { contentType: CONTENT_TYPE }),
    );
  },

  disk: () => heldWhileSaving(1, Math.round(2048 * share) * MIB),

  uploads: () => heldWhileSaving(200, 5 * share * MIB),

  async attachment() {
    const { parseMessage, walk } = await importBuilt("mail");
    const size = Math.round(1024 * share) * MIB;
    return heldWhileReading(size, "base64 attachment", async () =>
      walk(await parseMessage(mailOf(size))),
    );
  },

  async mbox() {
    const { readMail, readMbox } = await importBuilt("mail");
    const size = Math.round(2048 * share) * MIB;
    const body = `>From ${`${"x".repeat(63)}\n`.repeat(256).slice(5)}`;
    const four = Buffer.from(`From - Mon Jul 01 10:00:00 2024\nSubject: a\n\n${body}\n`.repeat(4));
    async function* chunks() {
      for (let sent = 0; sent < size; sent += 0x10000) {
        yield Buffer.from(four.subarray(0, 1000));
        yield Buffer.from(four.subarray(1000));
      }
    }
    return heldWhileReading(size, "mailbox", async function* () {
      for await (const entry of readMbox(chunks())) yield [(await readMail(entry)).text];
    });
  },

  idle() {
    const request = Buffer.from("GET / HTTP/1.1\r\nHost: a.test\r\n\r\n");
    const before = heldBytes();
    const parsers = Array.from({ length: 50_000 }, () => new HttpParser("request"));
    for (const parser of parsers) drain(parser, request);
    return `an idle HttpParser holds ${Math.round((heldBytes() - before) / parsers.length)} bytes`;
  },

  body() {
    const parser = new HttpParser("request");
    drain(parser, "PUT / HTTP/1.1\r\nHost: a.test\r\nTransfer-Encoding: chunked\r\n\r\n");
    const chunk = Buffer.from(`10000\r\n${"x".repeat(0x10000)}\r\n`);
    const before = heldBytes();
    let bytes = 0;
    while (bytes < Math.round(1024 * share) * MIB) bytes += drain(parser, Buffer.from(chunk));
    return `${bytes / MIB} MiB into a chunked body, ${moreHeld(heldBytes() - before)}`;
  },

  async messages() {
    const { contentType } = await importBuilt("fields");
    const parser = new HttpParser("request");
    return heldOver(1_000_000 * share, "messages on one connection", (at) => {
      const fields = `X-${at}: ${at}\r\nContent-Type: a/b; c${at}=d`;
      const body = "Transfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\nA: b\r\n\r\n";
      const message = Buffer.from(`PUT /${at} HTTP/1.1\r\nHost: a.test\r\n${fields}\r\n${body}`);
      for (const chunk of [message.subarray(0, at % 200), message.subarray(at % 200)]) {
        parser.write(chunk);
        for (let event = parser.next(); event; event = parser.next())
          if (event.type === "head") contentType.read(event.head.headers);
      }
    });
  },

  async mails() {
    const { parseMessage } = await importBuilt("mail");
    const { signal } = new AbortController();
    return heldOver(
      100_000 * share,
      "mails, each in a new charset, under one signal",
      async (at) => {
        const text = `Content-Type: text/plain; charset=unknown-label-${at}\r\n\r\nab`;
        await (await parseMessage(text, { signal })).text();
      },
    );
  },

  trickle() {
    const costs = [10_000, 10_000, 100_000].map((size) => {
      const head = Buffer.from(`GET / HTTP/1.1\r\nHost: a.test\r\nA: ${"a".repeat(size)}\r\n\r\n`);
      const parser = new HttpParser("request");
      const start = performance.now();
      for (let at = 0; at < head.length; at++) drain(parser, head.subarray(at, at + 1));
      return Math.round(((performance.now() - start) * 1e6) / size);
    });
    return `a head sent byte by byte costs ${costs[1]} ns a byte at 10 kB, ${costs[2]} at 100 kB`;
  },
};

const usual = values.quick
  ? ["upload", "disk", "uploads", "attachment", "mbox", "body", "messages", "mails"]
  : Object.keys(MEASURES);
const names = positionals.length > 0 ? positionals : usual;
for (const name of names) console.log(`${name}: ${await MEASURES[name]()}`);
