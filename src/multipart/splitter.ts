import { NeedleSearch } from "../engine/needle-search";
import type { InputWindow } from "../engine/window";
import type { Policy } from "../headers/policy";
import { ByteBuffer } from "../syntax/byte-buffer";
import { CR, LF } from "../syntax/byte-classes";
import type { ChunkInput } from "../syntax/chunk-input";
import { type Limits, limitError } from "../syntax/limits";
import { DelimiterLine, type LineEnds } from "./delimiter-line";
import { PlainFields } from "./plain-fields";
import type { Run, Segmenter, Step } from "./segments";

/** Cuts a multipart body at its delimiters, wherever its chunks are cut. */
export class Splitter implements Segmenter {
  readonly window: InputWindow;
  isAdjacent = false;
  /** Set just after a delimiter of a body with CRLF line ends. */
  plainFields: PlainFields | undefined;
  #shortcut: PlainFields | undefined;
  readonly #needleLength: number;
  readonly #search: NeedleSearch;
  readonly #line: DelimiterLine;
  readonly #limits: Limits;
  readonly #mixesLineEnds: boolean;
  #lineEnds: LineEnds = "any";
  /** The end of earlier chunks, while it may be the start of a delimiter. */
  readonly #held = new ByteBuffer();
  /** Whether the undecided line is a segment's first, and so has no line end of its own before it. */
  #isFirstLine = true;
  /** Whether a delimiter was read, to be reported after the content before it. */
  #hasDelimiter = false;
  /** Takes the place of a delimiter with too much padding, so the content before it comes first. */
  #paddingError: Error | undefined;

  /** Unless line ends may be mixed, the first delimiter's is that of all. */
  constructor(boundary: string, { scanner, limits }: Policy, mixesLineEnds: boolean) {
    const needle = `\n--${boundary}`;
    this.#needleLength = needle.length;
    this.#search = new NeedleSearch(scanner, needle);
    this.window = this.#search.window;
    this.#line = new DelimiterLine(needle);
    this.#line.begin(1);
    this.#limits = limits;
    this.#mixesLineEnds = mixesLineEnds;
  }

  get usesLf(): boolean {
    return this.#lineEnds === "lf";
  }

  next(input: ChunkInput, run: Run): Step {
    this.plainFields = undefined;
    while (!this.#hasDelimiter) {
      if (!input.hasBytes()) return input.hasEnded ? this.#finish(input, run) : "waiting";
      if (this.#line.verdict === "undecided") this.#resumeLine(input, run);
      else this.#readToDelimiter(input, run);
      if (run.length > 0) return "content";
    }
    return this.#passDelimiter();
  }

  #resumeLine(input: ChunkInput, run: Run): void {
    const { bytes, at } = input;
    const end = this.#advanceLine(input, at);
    if (this.#line.verdict === "content") {
      this.#releaseHeld(input, run);
      return;
    }
    input.at = end;
    if (this.#line.verdict === "undecided") {
      this.#held.append(bytes, at, end);
    } else {
      this.#held.take();
      this.#hasDelimiter = true;
    }
  }

  /** Takes the chunk's content, up to what is or may become a delimiter. */
  #readToDelimiter(input: ChunkInput, run: Run): void {
    const { bytes, at, offset } = input;
    const line = this.#line;
    let start = bytes.length;
    let end = at;
    while (line.verdict === "content") {
      const whole = this.#search.find(input, end);
      const lf = whole < 0 ? this.#lastLf(bytes, end) : whole;
      if (lf < 0) break;
      const hasCr = lf > at && bytes[lf - 1] === CR && this.#lineEnds !== "lf";
      end = lf + 1;
      if (!hasCr && this.#lineEnds === "crlf") continue;
      const matched = whole < 0 ? 1 : this.#needleLength;
      line.begin(matched);
      end = this.#advanceLine(input, lf + matched);
      if (line.verdict !== "content") start = hasCr ? lf - 1 : lf;
    }
    if (line.verdict === "content") {
      end = bytes.length;
      if (bytes[end - 1] === CR && this.#lineEnds !== "lf") {
        start = end - 1;
        line.begin(0);
      }
    }
    run.set(bytes, at, start, offset);
    input.at = end;
    this.#hasDelimiter = line.verdict === "delimiter";
    if (line.verdict === "undecided") this.#held.append(bytes, start, end);
  }

  /** The last LF from `from` on that is too near the chunk's end to start a whole needle, or -1. */
  #lastLf(bytes: Uint8Array, from: number): number {
    const first = Math.max(from, bytes.length - this.#needleLength + 1);
    for (let at = bytes.length - 1; at >= first; at--) if (bytes[at] === LF) return at;
    return -1;
  }

  #advanceLine(input: ChunkInput, from: number): number {
    const line = this.#line;
    const end = line.advance(input.bytes, from, this.#lineEnds);
    if (line.padding > this.#limits.headBytes) {
      let last = end;
      while (input.bytes[last - 1] === CR || input.bytes[last - 1] === LF) last--;
      const offset = input.offset - input.at + last - (line.padding - this.#limits.headBytes);
      this.#paddingError = limitError(this.#limits, "headBytes", "A delimiter's padding", offset);
      line.verdict = "delimiter";
    }
    return end;
  }

  #releaseHeld(input: ChunkInput, run: Run): void {
    this.#isFirstLine = false;
    const { length } = this.#held;
    if (length > 0) run.set(this.#held.take(), 0, length, input.offset - length);
  }

  #passDelimiter(): Step {
    if (this.#paddingError) throw this.#paddingError;
    const line = this.#line;
    const step = line.isClose ? "close" : "open";
    if (this.#lineEnds === "any" && !this.#mixesLineEnds) {
      this.#lineEnds = line.endedInCrlf ? "crlf" : "lf";
      if (line.endedInCrlf)
        this.#shortcut = new PlainFields(this.#search, this.#needleLength, this.#limits);
    }
    this.plainFields = this.#shortcut;
    this.#hasDelimiter = false;
    this.isAdjacent = this.#isFirstLine;
    this.#isFirstLine = true;
    line.begin(1);
    return step;
  }

  #finish(input: ChunkInput, run: Run): Step {
    const line = this.#line;
    // Any other line may be cut-off content, whose part must not look whole in an upload.
    const mayEndInput = line.isClose || this.#mixesLineEnds;
    if (line.verdict === "undecided" && line.isWhole && mayEndInput) {
      this.#held.take();
      return this.#passDelimiter();
    }
    line.verdict = "content";
    this.isAdjacent = this.#isFirstLine && this.#held.length === 0;
    if (this.#held.length === 0) return "cut";
    this.#releaseHeld(input, run);
    return "content";
  }
}
