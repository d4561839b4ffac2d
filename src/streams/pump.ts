import { encodeUtf8, type Input, inputBytes } from "../syntax/bytes";
import { type ChunkIterator, openSource, releaseSource, type Source } from "./source";

/** Where a pump puts its chunks. */
export interface Sink {
  write(chunk: Uint8Array): void;
  end(): void;
}

function isPromise<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value>).then === "function";
}

/** Moves chunks from a source to a parser, one for each `fill`, so the reader sets the pace. */
export class Pump {
  /** Whether the sink has been told of the source's end. */
  hasEnded = false;
  sink: Sink;
  readonly #chunks: ChunkIterator;
  readonly #signal: AbortSignal | undefined;
  readonly #onAbort = (): void => this.stop(this.#signal?.reason);
  #isStopped = false;
  #reason: unknown;
  #filling: Promise<void> | undefined;
  #wake: (() => void) | undefined;
  /** A high surrogate that ended a chunk of text. */
  #halfCharacter = "";

  constructor(source: Source, sink: Sink, signal: AbortSignal | undefined) {
    this.#chunks = openSource(source);
    this.sink = sink;
    this.#signal = signal;
    if (signal?.aborted) this.#onAbort();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  throwIfStopped(): void {
    if (this.#isStopped) throw this.reasonForDiscarding();
  }

  /** Why content cannot be read any more: the failure if there was one. */
  reasonForDiscarding(): unknown {
    return this.#reason ?? new TypeError("This content was discarded: read it before moving on");
  }

  /**
   * Feeds the sink once. If that takes time, returns a promise that all callers share. It never
   * throws or rejects: a failure stops the pump, so callers check that and look again.
   */
  fill(): Promise<void> | undefined {
    if (this.#filling || this.#isStopped) return this.#filling;
    try {
      const result = this.#chunks.next();
      if (isPromise(result)) {
        // Asking the source can itself stop the pump, and then nothing would end the wait.
        if (!this.#isStopped) this.#startWait();
        result.then(this.#deliver, this.#fail);
      } else {
        this.#deliver(result);
      }
    } catch (error) {
      this.stop(error);
    }
    return this.#filling;
  }

  /** Releases the source. Whoever waits or comes later gets `reason` thrown; the first counts. */
  stop(reason?: unknown): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#reason = reason;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    releaseSource(this.#chunks, reason);
    this.#endWait();
  }

  /** Has those who wait look again, although nothing has come: one may have been discarded. */
  wakeReaders(): void {
    if (this.#filling === undefined) return;
    this.#endWait();
    this.#startWait();
  }

  readonly #fail = (error: unknown): void => this.stop(error);

  readonly #deliver = ({ done, value }: IteratorResult<unknown>): void => {
    if (this.#isStopped) return;
    try {
      if (typeof value === "string" && !done) {
        this.#writeText(value);
      } else {
        if (this.#halfCharacter !== "") this.#writeText("");
        if (done) this.sink.end();
        else this.sink.write(inputBytes(value as Input));
      }
      this.hasEnded = done === true;
      this.#endWait();
    } catch (error) {
      this.stop(error);
    }
  };

  #writeText(chunk: string): void {
    const text = this.#halfCharacter + chunk;
    const isCut = (chunk.charCodeAt(chunk.length - 1) & 0xfc00) === 0xd800;
    this.#halfCharacter = isCut ? text.slice(-1) : "";
    this.sink.write(encodeUtf8(isCut ? text.slice(0, -1) : text));
  }

  #startWait(): void {
    this.#filling = new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  #endWait(): void {
    this.#filling = undefined;
    this.#wake?.();
    this.#wake = undefined;
  }
}
