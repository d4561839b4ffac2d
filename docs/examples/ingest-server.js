// A server that takes raw mail over HTTP, streams its attachments to disk and answers with a summary.
// Parsing uses one core, so node:cluster runs a process on each and deals out the connections.
// No message crosses between processes, which would cost a copy of every byte.
//
//     node docs/examples/ingest-server.js 8080 inbox
//     curl --data-binary @docs/examples/inspector/sample.eml http://127.0.0.1:8080/

import cluster from "node:cluster";
import { mkdir, mkdtemp, rm, stat, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { engine } from "headwire";
import { safeFilename } from "headwire/fields";
import { date, from, ParseError, parseMessage, walk } from "headwire/mail";

const [port = 8080, directory = "inbox", processes = availableParallelism()] =
  process.argv.slice(2);
const LIMITS = { totalBytes: 100 * 2 ** 20, parts: 200 };

/** Keeps all the attachments of a message, in a folder of their own, or none. */
async function ingest(request) {
  const warnings = new Set();
  const onWarning = ({ code }) => warnings.add(code);
  const message = await parseMessage(request, { limits: LIMITS, onWarning });
  const attachments = [];
  let folder;
  try {
    for await (const part of walk(message)) {
      if (!part.isFile && part.disposition !== "attachment") continue;
      folder ??= await mkdtemp(join(directory, "mail-"));
      // The number keeps two attachments of one name apart, and may make a long name too long.
      const name = safeFilename(`${attachments.length + 1}-${safeFilename(part.filename)}`);
      await writeFile(join(folder, name), part, { flag: "wx" });
      const { size } = await stat(join(folder, name));
      attachments.push({ path: `${basename(folder)}/${name}`, type: part.contentType.type, size });
    }
  } catch (error) {
    if (folder) await rm(folder, { recursive: true, force: true });
    throw error;
  }
  return {
    subject: message.headers.text("subject"),
    from: from.tryRead(message.headers),
    date: date.tryRead(message.headers)?.instant,
    attachments,
    warnings: [...warnings],
  };
}

async function answer(request) {
  if (request.method === "GET") return [200, { engine: engine() }];
  if (request.method !== "POST") return [405, { error: "get-or-post-only" }];
  try {
    return [201, await ingest(request)];
  } catch (error) {
    if (error instanceof ParseError) return [error.limit ? 413 : 400, { error: error.code }];
    console.error(error);
    return [500, { error: "not-saved" }];
  }
}

function runWorker() {
  createServer(async (request, response) => {
    const [status, content] = await answer(request);
    response.writeHead(status, { "Content-Type": "application/json", Allow: "GET, POST" });
    response.end(`${JSON.stringify({ ...content, pid: process.pid })}\n`);
  }).listen(Number(port), "127.0.0.1");
  // Ctrl+C signals every process. The primary decides when this one stops.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
}

async function runPrimary() {
  await mkdir(directory, { recursive: true });
  let listening = 0;
  let isStopping = false;
  cluster.on("listening", (worker, address) => {
    // Only one that has listened is replaced, or a port in use would make this fork for ever.
    worker.once("exit", () => isStopping || cluster.fork());
    if (++listening === Number(processes)) {
      console.log(`${processes} processes listening on http://127.0.0.1:${address.port}/`);
    }
  });
  cluster.on("exit", () => {
    if (listening === 0) process.exitCode = 1;
  });
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.once(signal, () => {
      isStopping = true;
      // Each worker finishes the requests that it has begun.
      cluster.disconnect();
    });
  }
  for (let count = 0; count < processes; count++) cluster.fork();
}

if (cluster.isPrimary) await runPrimary();
else runWorker();
