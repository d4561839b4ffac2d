import { concat, unpackBodies } from "../../support/bodies.js";
import { checksum } from "../../support/workload.js";
import { chunksOf, encode } from "./inputs.js";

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

  /** A message's text. Parsers differ in its line ends, so neither they nor its length count. */
  body(text) {
    this.sum += text ? text.charCodeAt(0) : 0;
    this.pieces?.push(text.replaceAll("\r\n", "\n").trim());
  }

  number(number) {
    this.sum += number % 1009;
    this.pieces?.push(`${number}\n`);
  }

  bytes(bytes) {
    this.sum += bytes.length;
    this.pieces?.push(new Uint8Array(bytes));
  }
}

/**
 * Makes a contender's `prepare`, for the data of `packBodies`, from `read(chunks, tally, contentType)`,
 * which may return a promise. Timed runs compare sums. One untimed run compares a SHA-256 of all that
 * was read from each body. `adapt` makes what `read` takes in place of chunks.
 */
export function tallied(read, adapt = chunksOf) {
  return (data) => {
    const bodies = unpackBodies(data).map(({ bytes, contentType }) => ({
      input: adapt(bytes),
      contentType,
    }));
    const readBody = (at, tally) => read(bodies[at].input, tally, bodies[at].contentType);
    async function readRest(first, tally) {
      await first;
      for (let at = 1; at < bodies.length; at++) await readBody(at, tally);
      return tally.sum;
    }
    return {
      run() {
        const tally = new Tally();
        const first = readBody(0, tally);
        if (first) return readRest(first, tally);
        for (let at = 1; at < bodies.length; at++) readBody(at, tally);
        return tally.sum;
      },
      async answer() {
        const digests = [];
        for (const at of bodies.keys()) {
          const tally = new Tally([]);
          await readBody(at, tally);
          const all = concat(tally.pieces.map((it) => (typeof it === "string" ? encode(it) : it)));
          digests.push(new Uint8Array(await crypto.subtle.digest("SHA-256", all)).join());
        }
        return digests;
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
export function headwireRows(load, target, label = "headwire", adapt = chunksOf) {
  return ["wasm", "js"].map((engine) => ({
    name: `${label} ${engine}`,
    role: "subject",
    prepare: async (bytes) => tallied(await load(engine), adapt)(bytes),
    target: engine === "wasm" ? target : undefined,
  }));
}
