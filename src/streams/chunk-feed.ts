import { Queue } from "../syntax/queue";
import { Feed, type PullParser } from "./feed";
import type { Source } from "./source";

/** A parser whose events are the chunks themselves, less the empty ones. */
export class ChunkRelay implements PullParser<Uint8Array> {
  readonly #chunks = new Queue<Uint8Array>();

  write(chunk: Uint8Array): void {
    if (chunk.length > 0) this.#chunks.push(chunk);
  }

  end(): void {}

  next(): Uint8Array | undefined {
    return this.#chunks.shift();
  }
}

export function feedChunks(source: Source, signal?: AbortSignal): Feed<Uint8Array> {
  return new Feed(source, new ChunkRelay(), signal);
}
