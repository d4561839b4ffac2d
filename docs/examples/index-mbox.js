// Indexes an mbox file on every core, and prints one line of JSON for each message, in order.
//
//     node docs/examples/index-mbox.js FILE [THREADS]
//
// Finding envelopes is much quicker than reading mail. The main thread does that alone, and deals
// out ranges of whole messages. Each worker reads its range from the file, so no mail is posted.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { ParseError, readMail, readMbox } from "headwire/mail";

const RANGE_BYTES = 1 << 20;

/** `end` is a range's last byte, as `createReadStream` wants it. */
async function* rangesOf(path) {
  let start = 0;
  for await (const { offset } of readMbox(createReadStream(path, { highWaterMark: RANGE_BYTES }))) {
    if (offset - start < RANGE_BYTES) continue;
    yield { start, end: offset - 1 };
    start = offset;
  }
  yield { start };
}

async function summaryOf(entry) {
  try {
    const { date, from, subject, attachments } = await readMail(entry);
    return { date, from: from?.address, subject, attachments: attachments.length };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { error: error.code };
  }
}

async function indexRange(range) {
  let lines = "";
  for await (const entry of readMbox(createReadStream(workerData, range))) {
    const offset = range.start + entry.offset;
    lines += `${JSON.stringify({ offset, ...(await summaryOf(entry)) })}\n`;
  }
  return lines;
}

async function indexFile(path, threads) {
  // The workers that have a range, oldest first, so that output stays in order and memory flat.
  const busy = [];
  async function printOldest() {
    const { worker, answer } = busy.shift();
    const [lines] = await answer;
    if (!process.stdout.write(lines)) await once(process.stdout, "drain");
    return worker;
  }

  for await (const range of rangesOf(path)) {
    const worker =
      busy.length < threads
        ? new Worker(new URL(import.meta.url), { workerData: path })
        : await printOldest();
    busy.push({ worker, answer: once(worker, "message") });
    worker.postMessage(range);
  }
  while (busy.length > 0) await (await printOldest()).terminate();
}

if (isMainThread) {
  const [path, threads] = process.argv.slice(2);
  if (path === undefined) {
    console.error("Usage: node index-mbox.js FILE [THREADS]");
    process.exit(2);
  }
  await indexFile(path, Math.max(Number(threads) || availableParallelism(), 1));
} else {
  parentPort.on("message", async (range) => parentPort.postMessage(await indexRange(range)));
}
