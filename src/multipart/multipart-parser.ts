import { type Input, inputBytes } from "../syntax/bytes";
import { BodyParser } from "./body-parser";
import { checkBoundary } from "./boundary";
import type { MultipartEvent } from "./events";
import { type BodyOptions, resolveRules } from "./rules";
import { Splitter } from "./splitter";

/**
 * Parses one level of a multipart body, cut anywhere, by the rules of form data. It does no I/O:
 * write it bytes, then call `next` until that returns undefined. From then on the written chunks
 * may be reused.
 */
export class MultipartParser {
  #parser: BodyParser | undefined;
  #failure: unknown;

  /** Throws a `ParseError` if the boundary is empty or absurd. */
  constructor(boundary: string, options?: Omit<BodyOptions, "signal">) {
    const rules = resolveRules("form", options);
    const splitter = new Splitter(checkBoundary(boundary), rules.policy, false);
    this.#parser = new BodyParser(rules, splitter, {
      offset: 0,
      isOutermost: true,
      isMessage: false,
    });
  }

  /** Whether the close delimiter has been read. What follows it is ignored. */
  get done(): boolean {
    return this.#parser?.isDone ?? false;
  }

  /** Adds input. Throws after `end`. */
  write(chunk: Input): void {
    this.#parser?.write(inputBytes(chunk));
  }

  /** Says that the input is over. Call `next` afterwards: it may end a part, or throw. */
  end(): void {
    this.#parser?.end();
  }

  /** The next event, or undefined if that takes more input. After an error it throws it again. */
  next(): MultipartEvent | undefined {
    const parser = this.#parser;
    if (parser === undefined) throw this.#failure;
    try {
      let event = parser.next();
      // Reading on lets go of the epilogue's chunks.
      if (event?.type === "done") event = parser.next();
      return event?.type === "done" ? undefined : event;
    } catch (error) {
      this.#parser = undefined;
      this.#failure = error;
      throw error;
    }
  }
}
