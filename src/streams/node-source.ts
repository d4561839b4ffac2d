import { Queue } from "../syntax/queue";

/** The part of a Node `Readable` that reading one takes. */
export interface NodeStream {
  on(event: string, listener: (value: never) => void): unknown;
  off(event: string, listener: (value: never) => void): unknown;
  pause(): unknown;
  resume(): unknown;
  readonly readableEnded?: boolean;
  readonly readableEncoding?: string | null;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly method?: string | null;
}

export function isNodeStream(value: object): value is NodeStream {
  const { on, pause, resume } = value as NodeStream;
  return typeof on === "function" && typeof pause === "function" && typeof resume === "function";
}

function ignore(): void {}

/** An error that nobody listens for would crash the process. It stays in `errored`. */
export function deferErrors(stream: NodeStream): void {
  stream.on("error", ignore);
}

/** Reads a Node stream by its events, since its own iterator destroys it when the reader leaves. */
export class NodeStreamIterator implements AsyncIterator<unknown> {
  readonly #stream: NodeStream;
  readonly #chunks = new Queue<unknown>();
  readonly #listeners: Record<string, (value: never) => void>;
  #hasEnded: boolean;
  #failure: unknown;
  #wake: (() => void) | undefined;

  constructor(stream: NodeStream) {
    if (stream.readableEncoding) {
      throw new TypeError(
        "The stream gives text, which has lost its bytes: do not call setEncoding",
      );
    }
    this.#stream = stream;
    this.#hasEnded = stream.readableEnded === true;
    this.#listeners = {
      data: (chunk) => {
        this.#chunks.push(chunk);
        stream.pause();
        this.#wake?.();
      },
      end: () => {
        this.#hasEnded = true;
        this.#wake?.();
      },
      error: (error) => this.#fail(error),
      close: () => this.#fail(stream.errored),
    };
    stream.pause();
    for (const [event, listener] of Object.entries(this.#listeners)) stream.on(event, listener);
    if (stream.destroyed) this.#fail(stream.errored);
  }

  async next(): Promise<IteratorResult<unknown>> {
    while (this.#chunks.length === 0) {
      if (this.#hasEnded) return { done: true, value: undefined };
      if (this.#failure) throw this.#failure;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        this.#stream.resume();
      });
    }
    return { done: false, value: this.#chunks.shift() };
  }

  async return(): Promise<IteratorResult<unknown>> {
    const stream = this.#stream;
    for (const [event, listener] of Object.entries(this.#listeners)) stream.off(event, listener);
    // The caller left error handling to us, so a late reset must not crash the process.
    deferErrors(stream);
    // A server's request is drained, as Node does with an unread one: else its connection stalls.
    if (typeof stream.method === "string") stream.resume();
    else stream.pause();
    this.#hasEnded = true;
    this.#wake?.();
    return { done: true, value: undefined };
  }

  #fail(error: unknown): void {
    this.#failure ??= error ?? new Error("The stream was closed before its end");
    this.#wake?.();
  }
}
