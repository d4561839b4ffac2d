import { checksum } from "../../support/workload.js";
import { chunksOf } from "./inputs.js";

/** Consumes what a reader finds. Given a list, it also records a copy of each piece there. */
class Tally {
  sum = 0;

  constructor(pieces) {
    this.pieces = pieces;
  }

  text(text) {
    this.sum += checksum(text);
    this.pieces?.push(`${text}\n`);
  }

  bytes(bytes) {
    this.sum += bytes.length;
    this.pieces?.push(new Uint8Array(bytes));
  }
}

/**
 * Makes a contender's `prepare` from `read(chunks, tally)`, which may return a promise. Timed runs
 * compare sums. One untimed run compares a SHA-256 of all that was read.
 */
export function tallied(read) {
  return (bytes) => {
    const chunks = chunksOf(
      globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes,
    );
    return {
      run() {
        const tally = new Tally();
        const reading = read(chunks, tally);
        return reading ? reading.then(() => tally.sum) : tally.sum;
      },
      async answer() {
        const tally = new Tally([]);
        await read(chunks, tally);
        const all = await new Blob(tally.pieces).arrayBuffer();
        return new Uint8Array(await crypto.subtle.digest("SHA-256", all)).join();
      },
    };
  };
}

/** Writes the chunks to a Node stream, and settles when it emits `lastEvent`. */
export function feed(stream, chunks, lastEvent) {
  return new Promise((resolve, reject) => {
    stream.on(lastEvent, resolve).on("error", reject);
    for (const chunk of chunks) stream.write(chunk);
    stream.end();
  });
}

export const peer = (name, read) => ({ name, role: "peer", prepare: tallied(read) });

/** A row for each engine. `load(engine)` resolves to the reader. */
export function headwireRows(load, target, label = "headwire") {
  return ["wasm", "js"].map((engine) => ({
    name: `${label} ${engine}`,
    role: "subject",
    prepare: async (bytes) => tallied(await load(engine))(bytes),
    target: engine === "wasm" ? target : undefined,
  }));
}
