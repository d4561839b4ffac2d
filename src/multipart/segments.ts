import type { InputWindow } from "../engine/window";
import { NO_BYTES } from "../syntax/bytes";
import type { ChunkInput } from "../syntax/chunk-input";
import type { PlainFields } from "./plain-fields";

/** Bytes of a segment that are still to be read: `bytes[from]` is at `offset` in the whole input. */
export class Run {
  bytes: Uint8Array = NO_BYTES;
  from = 0;
  to = 0;
  offset = 0;

  get length(): number {
    return this.to - this.from;
  }

  set(bytes: Uint8Array, from: number, to: number, offset: number): void {
    this.bytes = bytes;
    this.from = from;
    this.to = to;
    this.offset = offset;
  }

  skip(count: number): void {
    this.from += count;
    this.offset += count;
  }

  take(count: number): Uint8Array {
    const { bytes, from } = this;
    this.skip(count);
    return count === bytes.length ? bytes : bytes.subarray(from, from + count);
  }
}

/**
 * What a segmenter found: nothing without more input, a run of content, the start of a segment,
 * the end of the last one, or an end of input where that was still to come.
 */
export type Step = "waiting" | "content" | "open" | "close" | "cut";

/** Cuts a body into segments, each of which is one part's head and content. */
export interface Segmenter {
  /** Where the latest run may lie in the scanner's memory already. */
  readonly window: InputWindow | undefined;
  /** Whether the body's lines end in LF alone. */
  readonly usesLf: boolean;
  /** Whether the latest "open" or "close" came directly after the one before. */
  readonly isAdjacent: boolean;
  /** A shortcut past the next segment, where that is a small form field. */
  readonly plainFields?: PlainFields | undefined;
  /** Reads on. For "content" it fills `run`, which must be used up before the next call. */
  next(input: ChunkInput, run: Run): Step;
}
