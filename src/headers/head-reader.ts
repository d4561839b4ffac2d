import { HEAD_WINDOW_BYTES, NO_START_LINE, NON_ASCII, WINDOW } from "../../assembly/layout";
import { ByteBuffer } from "../syntax/byte-buffer";
import { CR } from "../syntax/byte-classes";
import { limitError } from "../syntax/limits";
import { Deviations } from "./deviations";
import { FieldCollector } from "./field-collector";
import type { Block, HeadSyntax } from "./head-syntax";
import { mapOfStore } from "./header-map";
import { IndexedFields } from "./indexed-fields";
import { FIRST_WINDOW_BYTES } from "./plain-head";
import type { Policy } from "./policy";

/**
 * Reads one head, however long, irregular or cut into pieces. It holds all that a scan needs to
 * resume: the lines so far, and a copy of the unfinished one.
 */
export class HeadReader<Head extends Block> {
  /** The start of a line that turned out to be the body's, taken from earlier input. */
  unread = "";
  readonly #syntax: HeadSyntax<Head>;
  readonly #policy: Policy;
  readonly #deviations: Deviations;
  readonly #fields: FieldCollector;
  readonly #unfinished = new ByteBuffer();
  readonly #headOffset: number;
  #lineOffset: number;
  #start: unknown;
  #awaitsStartLine: boolean;
  #checkedBytes = 0;
  #isComplete = false;

  /** `offset` is where the head starts in the whole input. */
  constructor(syntax: HeadSyntax<Head>, policy: Policy, offset: number) {
    this.#syntax = syntax;
    this.#policy = policy;
    this.#deviations = new Deviations(policy);
    this.#deviations.line = 1;
    this.#fields = new FieldCollector(policy, this.#deviations, offset);
    this.#headOffset = offset;
    this.#lineOffset = offset;
    this.#awaitsStartLine = syntax.startLine !== undefined;
  }

  /** Whether nothing came but the empty lines that may precede a start line. */
  get isEmpty(): boolean {
    return this.#awaitsStartLine && !this.isMidLine;
  }

  get isMidLine(): boolean {
    return this.#unfinished.length > 0;
  }

  /** Reads on from `input[from]`. Until it returns the head, it has taken all of the input. */
  read(input: Uint8Array, from: number): Head | undefined {
    const { limits } = this.#policy;
    let at = from;
    let size = FIRST_WINDOW_BYTES;
    while (at < input.length) {
      const offset = this.#lineOffset + this.#unfinished.length;
      const room = limits.headBytes - (offset - this.#headOffset);
      if (room === 0) {
        throw limitError(limits, "headBytes", "The head", offset, this.#deviations.line);
      }
      const taken = this.#readWindow(input, at, Math.min(input.length - at, size, room));
      if (this.#isComplete) return this.#head();
      at += taken;
      size = Math.min(Math.max(taken * 2, 64), HEAD_WINDOW_BYTES);
    }
    return undefined;
  }

  /** The input has ended. That is `incomplete`, unless `endsBlock` makes it the head's end. */
  finish(endsBlock: boolean): Head {
    const offset = this.#lineOffset + this.#unfinished.length;
    if (this.isEmpty) {
      throw this.#deviations.error("incomplete", offset, "The input ends before a start line");
    }
    if (!endsBlock) {
      const problem = "The input ends before the empty line that ends the head";
      this.#deviations.report("incomplete", offset, problem);
    }
    const rest = this.#unfinished.takeByteString();
    if (rest !== "") this.#readLine(rest, "");
    if (this.#awaitsStartLine) return this.finish(endsBlock);
    return this.#head();
  }

  /** Returns how many of the `length` bytes it took. */
  #readWindow(input: Uint8Array, from: number, length: number): number {
    const { scanner } = this.#policy;
    scanner.load(input, from, length);
    const flags = scanner.scanHead(WINDOW, WINDOW + length, NO_START_LINE);
    const scanned = new IndexedFields(this.#policy.dialect, scanner, WINDOW, flags);
    const taken = scanned.text.length - scanned.origin;
    if (taken > 0) {
      this.#readRecords(scanned);
      return taken;
    }
    this.#unfinished.append(input, from, from + length);
    this.#checkOpening();
    return length;
  }

  #readRecords(scanned: IndexedFields): void {
    const { text, size } = scanned;
    for (let index = 0; index < size && !this.#isComplete; index++) {
      const startsField = !this.#awaitsStartLine && this.#unfinished.length === 0;
      if (startsField && (scanned.flags(index) & ~NON_ASCII) === 0) {
        const line = scanned.line(index);
        this.#fields.addField(line, this.#lineOffset);
        this.#advance(line.raw);
      } else {
        this.#readLines(text, scanned.lineStart(index), scanned.lineStart(index + 1));
      }
    }
    this.#readLines(text, scanned.lineStart(size), text.length);
  }

  #readLines(text: string, from: number, to: number): void {
    for (let at = from; at < to && !this.#isComplete; ) {
      const next = text.indexOf("\n", at) + 1;
      this.#readLine(this.#unfinished.takeByteString(), text.slice(at, next));
      at = next;
    }
  }

  /** Checks a line that began with `held` in earlier windows. Only the last can lack its LF. */
  #readLine(held: string, rest: string): void {
    const raw = held + rest;
    const offset = this.#lineOffset;
    const lf = rest === "" ? raw.length : raw.length - 1;
    const hasCr = raw.charCodeAt(lf - 1) === CR;
    const content = raw.slice(0, hasCr ? lf - 1 : lf);

    if (content === "") {
      // RFC 9112 §2.2: empty lines before a start line are ignored.
      this.#isComplete = !this.#awaitsStartLine;
    } else if (this.#awaitsStartLine) {
      this.#start = this.#syntax.startLine?.parse(content, offset, this.#deviations);
      this.#awaitsStartLine = false;
    } else if (!this.#fields.addLine(content, raw, offset)) {
      this.unread = held;
      this.#isComplete = true;
      return;
    }
    if (!hasCr && rest !== "") {
      this.#deviations.report("bare-lf", offset + lf, "A line ends in LF without CR");
    }
    this.#advance(raw);
  }

  #advance(raw: string): void {
    this.#lineOffset += raw.length;
    this.#deviations.line++;
  }

  /** Fails early on bytes that can never become a start line, which may never bring an LF. */
  #checkOpening(): void {
    const { startLine } = this.#syntax;
    if (!startLine || !this.#awaitsStartLine) return;
    const opening = this.#unfinished.view();
    // A lone CR may yet become an empty line.
    if (opening.length === 1 && opening[0] === CR) return;
    while (this.#checkedBytes < opening.length) {
      const index = this.#checkedBytes;
      const goesOn = startLine.checkOpening(
        opening[index],
        index,
        this.#lineOffset,
        this.#deviations,
      );
      this.#checkedBytes = goesOn ? index + 1 : Infinity;
    }
  }

  #head(): Head {
    return this.#syntax.fromLines(this.#start, {
      headers: mapOfStore(this.#fields.finish()),
      bodyOffset: this.#lineOffset,
      warnings: this.#deviations.warnings,
    });
  }
}
