import { Feed } from "../streams/feed";
import type { Pump } from "../streams/pump";
import type { Source } from "../streams/source";
import type { ParseWarning } from "../syntax/leniency";
import { limitError } from "../syntax/limits";
import { ParseError } from "../syntax/parse-error";
import { BodyParser } from "./body-parser";
import type { BodyEvent } from "./events";
import { MessageSegmenter } from "./message-segmenter";
import type { Part } from "./part";
import { isMultipart } from "./part-fields";
import type { BodyRules } from "./rules";
import { Splitter } from "./splitter";
import { StreamedPart } from "./streamed-part";

/** One level of a body: a multipart, or a message, which is its own one part. */
export interface Level {
  readonly type: string;
  /** A multipart's boundary. If this throws, so does the first step of the sequence. */
  boundary(): string;
  readonly signal?: AbortSignal | undefined;
}

interface Parent {
  readonly sequence: PartSequence;
  readonly part: StreamedPart;
  readonly offset: number;
}

/** How long a source gets to end by itself after the close delimiter, before it is cancelled. */
const EPILOGUE_WAIT_MS = 50;

/** A read passes through every level around it on the stack, so no limit can allow more. */
const MAX_DEPTH = 256;

/** The parts of one level, in order. A nested level's source is the part that holds it. */
export class PartSequence implements AsyncIterableIterator<Part> {
  readonly rules: BodyRules;
  readonly defaultType: string;
  readonly #feed: Feed<BodyEvent>;
  /** The pump of the outermost level, which holds the source. */
  readonly #root: Pump;
  readonly #parser: BodyParser | undefined;
  readonly #depth: number;
  readonly #isMessage: boolean;
  #current: StreamedPart | undefined;
  readonly #parent: Parent | undefined;
  /** The warning that the input ended before the close delimiter. */
  #cut: ParseWarning | undefined;
  #isClosed = false;
  #isFinished = false;

  constructor(source: Source, rules: BodyRules, level: Level, parent?: Parent) {
    const isMessage = !isMultipart(level.type);
    const offset = parent?.offset ?? 0;
    this.rules = rules;
    this.defaultType = level.type === "multipart/digest" ? "message/rfc822" : "text/plain";
    this.#isMessage = isMessage;
    this.#depth = parent ? parent.sequence.#depth + 1 : Number(!isMessage);

    this.#parent = parent;
    const onCut = (warning: ParseWarning): void => {
      parent?.part.note(warning);
      this.#cut = warning;
    };
    let parser: BodyParser | undefined;
    let failure: unknown;
    try {
      const { policy } = rules;
      if (this.#depth > policy.limits.depth)
        throw limitError(policy.limits, "depth", "The body", offset);
      if (this.#depth > MAX_DEPTH) {
        const message = `The body goes past ${MAX_DEPTH} levels of nesting at byte ${offset}, the most that limits.depth can allow.`;
        throw new ParseError("too-deep", message, offset, "depth");
      }
      const segmenter = isMessage
        ? new MessageSegmenter()
        : new Splitter(level.boundary(), policy, rules.kind === "mail");
      parser = new BodyParser(rules, segmenter, { offset, isOutermost: !parent, isMessage, onCut });
    } catch (error) {
      failure = error;
    }
    const outermost = parent ? parent.sequence.#root : undefined;
    // Without a parser the pump is stopped at once, and so never asks for one.
    this.#feed = new Feed(source, parser as BodyParser, level.signal, outermost);
    this.#parser = parser;
    this.#root = outermost ?? this.#feed.pump;
    if (parser === undefined) this.fail(failure);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Part, undefined>> {
    while (!this.#isFinished) {
      this.#discardCurrent();
      const event = this.poll();
      if (event instanceof Promise) {
        await event;
      } else if (event?.type === "part") {
        this.#current = new StreamedPart(event, this);
        this.#noteCut();
        return { done: false, value: this.#current };
      } else if (event === undefined || event.type === "done") {
        if (this.#feed.pump === this.#root) await this.#readEpilogue();
        break;
      }
    }
    return this.return();
  }

  async return(): Promise<IteratorResult<Part, undefined>> {
    this.#isFinished = true;
    this.close();
    return { done: true, value: undefined };
  }

  /** An event, undefined after the last one, or a promise after which to ask again. */
  poll(): BodyEvent | undefined | Promise<void> {
    try {
      this.#root.throwIfStopped();
      const event = this.#feed.poll();
      if (this.#feed.pump.hasEnded) this.#noteCut();
      return event;
    } catch (error) {
      if (!this.#isClosed) this.fail(error);
      // A failure closes the levels inside it, whose readers must hear of that first failure.
      this.#root.throwIfStopped();
      throw error;
    }
  }

  /** The current part's whole content, if it is at hand as ASCII. */
  takeAscii(): string | undefined {
    return this.#root.isStopped
      ? undefined
      : this.#parser?.takeAscii(this.rules.policy.limits.bufferedBytes);
  }

  /** Ends the whole body with `error`, which it returns, and releases the source. */
  fail<Failure>(error: Failure): Failure {
    this.#root.stop(error);
    this.#feed.pump.stop(error);
    return error;
  }

  /** Discards what is left of this level, and releases its source. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#discardCurrent();
    this.#feed.pump.stop();
  }

  /** The reader is through with a part. `isUnfinished` if a read of it may be waiting. */
  leave(isUnfinished: boolean): void {
    if (this.#isMessage && !this.#parent) this.close();
    else if (isUnfinished) this.#feed.pump.wakeReaders();
  }

  reasonForDiscarding(): unknown {
    return this.#root.reasonForDiscarding();
  }

  nest(part: StreamedPart, offset: number, type: string, boundary: () => string): PartSequence {
    return new PartSequence(part, this.rules, { type, boundary }, { sequence: this, part, offset });
  }

  /** The last part of a cut multipart is cut too, and so is a message in that part. */
  #noteCut(): void {
    const parent = this.#isMessage ? this.#parent : undefined;
    if (parent && this.#feed.pump.hasEnded) this.#cut ??= parent.sequence.#cut;
    if (this.#cut) this.#current?.note(this.#cut);
  }

  #discardCurrent(): void {
    const part = this.#current;
    this.#current = undefined;
    part?.discard();
  }

  /** Cancelling a request that is a moment from its end can cost the client its response. */
  async #readEpilogue(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      for (let event = this.poll(); event instanceof Promise; event = this.poll()) {
        try {
          timer ??= setTimeout(() => this.close(), EPILOGUE_WAIT_MS);
        } catch {
          // A Worker's global scope has no timers, and no client to wait for.
          return;
        }
        await event;
        if (this.#isClosed) return;
      }
    } finally {
      clearTimeout(timer);
    }
  }
}
