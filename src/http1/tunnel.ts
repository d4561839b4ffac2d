import { ChunkRelay } from "../streams/chunk-feed";
import { Content, type Reading } from "../streams/content";
import type { Feed } from "../streams/feed";
import type { HttpEvent } from "./http-parser";

/** The bytes of a connection after an upgrade. It owns the source. */
export class Tunnel extends Content {
  readonly #feed: Feed<HttpEvent>;
  readonly #leaveMessage: () => void;
  #chunks: ChunkRelay | undefined;

  /** `leaveMessage` is called once reading starts, which skips what is left of the last body. */
  constructor(feed: Feed<HttpEvent>, leaveMessage: () => void) {
    super();
    this.#feed = feed;
    this.#leaveMessage = leaveMessage;
  }

  protected override poll(): Reading {
    const { pump } = this.#feed;
    while (this.#chunks === undefined) {
      this.#leaveMessage();
      const event = this.#feed.poll();
      if (event instanceof Promise || event === undefined) return event;
      if (event.type !== "upgrade") continue;
      this.#chunks = new ChunkRelay();
      this.#chunks.write(event.rest);
      pump.sink = this.#chunks;
    }
    while (true) {
      pump.throwIfStopped();
      const chunk = this.#chunks.next();
      if (chunk) return chunk;
      if (pump.hasEnded) break;
      const filling = pump.fill();
      if (filling) return filling;
    }
    pump.stop();
    return undefined;
  }

  protected override discard(): void {
    this.#feed.pump.stop();
  }
}
