import { ChunkRelay } from "../streams/chunk-feed";
import { Content, type Reading } from "../streams/content";
import type { Feed } from "../streams/feed";
import type { HttpEvent } from "./http-parser";

/** The bytes of a connection after an upgrade. It owns the source. */
export class Tunnel extends Content {
  readonly #feed: Feed<HttpEvent>;
  readonly #leaveMessage: () => void;
  #chunks: Feed<Uint8Array> | undefined;

  /** `leaveMessage` is called once reading starts, which skips what is left of the last body. */
  constructor(feed: Feed<HttpEvent>, leaveMessage: () => void) {
    super();
    this.#feed = feed;
    this.#leaveMessage = leaveMessage;
  }

  protected override poll(): Reading {
    while (this.#chunks === undefined) {
      this.#leaveMessage();
      const event = this.#feed.poll();
      if (event instanceof Promise || event === undefined) return event;
      if (event.type !== "upgrade") continue;
      const relay = new ChunkRelay();
      relay.write(event.rest);
      this.#chunks = this.#feed.divert(relay);
    }
    const reading = this.#chunks.poll();
    if (reading === undefined) this.discard();
    return reading;
  }

  protected override discard(): void {
    this.#feed.pump.stop();
  }
}
