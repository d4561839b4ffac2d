import { Pump, type Sink } from "./pump";
import type { Source } from "./source";

/** A parser that does no I/O. */
export interface PullParser<Event> extends Sink {
  next(): Event | undefined;
}

/** A parser's events, with input pumped to it on demand. Any error releases the source. */
export class Feed<Event> {
  readonly pump: Pump;
  #parser: PullParser<unknown>;
  readonly #outer: Pump | undefined;

  /** `outer` is the pump that the source draws on, if any. The parser's error stops it too. */
  constructor(
    source: Source,
    parser: PullParser<Event>,
    signal: AbortSignal | undefined,
    outer?: Pump,
  ) {
    this.#outer = outer;
    this.#parser = parser;
    this.pump = new Pump(source, parser, signal);
  }

  /** Gives the rest of the source to another parser. Only the result may be polled from then on. */
  divert<Other>(parser: PullParser<Other>): Feed<Other> {
    this.#parser = parser;
    this.pump.sink = parser;
    return this as Feed<unknown> as Feed<Other>;
  }

  /** An event, undefined after the last one, or a promise after which to ask again. */
  poll(): Event | undefined | Promise<void> {
    const { pump } = this;
    try {
      while (true) {
        pump.throwIfStopped();
        const event = this.#parser.next() as Event | undefined;
        if (event || pump.hasEnded) return event;
        const filling = pump.fill();
        if (filling) return filling;
      }
    } catch (error) {
      // First, since releasing our source may stop it with no reason.
      if (!pump.isStopped) this.#outer?.stop(error);
      pump.stop(error);
      throw error;
    }
  }
}
