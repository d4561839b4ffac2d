// Where a damaged head ends in mail. A line with no colon is skipped if a field precedes it and a
// valid field follows it, and otherwise the content starts there. So does it at a first line that is
// a sentence with a colon. Undecided lines are held here, and the rest go to a HeadReader.

import { Deviations } from "../../headers/deviations";
import { HeadReader } from "../../headers/head-reader";
import type { Block } from "../../headers/head-syntax";
import { BLOCK } from "../../headers/parse-head";
import type { Policy } from "../../headers/policy";
import { ByteBuffer } from "../../syntax/byte-buffer";
import { CR, FTEXT, inClass, isBlank, LF } from "../../syntax/byte-classes";
import { toByteString } from "../../syntax/bytes";
import { DASH } from "./delimiter";

const COLON = 0x3a;
const NAME_BYTES = 1000;
const SENTENCE = /[^ \t][ \t]+[^ \t]/;
/** An mbox line that was escaped or doubled, up to the colon in its time. A head does follow it. */
const ENVELOPE = /^>*From \S+ +[A-Z][a-z]{2},? .*\d$/;

export class MailHeadReader {
  /** The start of the content, if it was taken from earlier input. */
  unread = "";
  readonly isMidLine = false;
  private readonly reader: HeadReader<Block>;
  private readonly policy: Policy;
  private readonly held = new ByteBuffer();
  /** The bytes left before `limits.headBytes`. */
  private room: number;
  /** Whether the current line's kind is known, so that only its end matters. */
  private isSettled = false;
  private column = 0;
  private previous = 0;
  /** How many dashes the current line starts with. */
  private dashes = 0;
  /** The start of the first line. Undefined after it. */
  private firstName: string | undefined = "";
  private hasField = false;
  /** Whether a line with no colon waits for the next to tell what it is. */
  private hasStray = false;

  constructor(policy: Policy, offset: number) {
    this.reader = new HeadReader(BLOCK, { ...policy, skipsStrayLines: true }, offset);
    this.policy = policy;
    this.room = policy.limits.headBytes;
  }

  /** As `HeadReader.read`. */
  read(input: Uint8Array, from: number): Block | undefined {
    const to = Math.min(input.length, from + this.room);
    /** The input before this belongs to the head. */
    let decided = from;
    let verdict: "content" | "end" | undefined;
    for (let at = from; at < to && verdict === undefined; ) {
      if (this.isSettled) {
        const lf = input.indexOf(LF, at);
        at = lf < 0 ? to : Math.min(lf + 1, to);
        this.isSettled = at !== lf + 1;
      } else {
        verdict = this.readNameByte(input[at++]);
      }
      if (verdict !== "content" && !this.hasStray && this.column === 0) decided = at;
    }
    this.room -= to - from;
    // Past the limit the reader gets it all, and throws.
    if (verdict === undefined && to < input.length) decided = input.length;
    if (decided > from) {
      this.reader.read(this.held.take(), 0);
      const block = this.reader.read(input.subarray(0, decided), from);
      if (block) return block;
    }
    if (verdict === "content") return this.startContent(true);
    this.held.append(input, decided, to);
    return undefined;
  }

  /** As `HeadReader.finish`. */
  finish(endsBlock: boolean): Block {
    const isEmptyLine = this.column === 1 && this.previous === CR && !this.hasStray;
    if (this.held.length > 0 && !isEmptyLine) return this.startContent(endsBlock || this.hasStray);
    this.reader.read(this.held.take(), 0);
    return this.reader.finish(endsBlock);
  }

  private readNameByte(byte: number): "content" | "end" | undefined {
    const { column, firstName } = this;
    if (byte === COLON || (column === 0 && isBlank(byte) && firstName === undefined)) {
      if (byte === COLON) {
        const isSentence = firstName && SENTENCE.test(firstName) && !ENVELOPE.test(firstName);
        if (isSentence || (this.hasStray && column === 0)) return "content";
        this.hasField ||= column > 0;
        this.hasStray = false;
      }
      this.firstName = undefined;
      this.isSettled = true;
      this.column = 0;
      return undefined;
    }
    if (this.hasStray && !inClass(byte, FTEXT)) return "content";
    if (byte === LF) {
      this.column = 0;
      if (column === 0 || (column === 1 && this.previous === CR)) return "end";
      this.hasStray = true;
      // A multipart may lack the empty line before its first delimiter.
      return this.hasField && this.dashes < 2 ? undefined : "content";
    }
    if (firstName !== undefined && column < NAME_BYTES) this.firstName += String.fromCharCode(byte);
    if (column === 0) this.dashes = 0;
    if (byte === DASH && this.dashes === column) this.dashes++;
    this.previous = byte;
    this.column++;
    return undefined;
  }

  private startContent(endsBlock: boolean): Block {
    const block = this.reader.finish(true);
    const deviations = new Deviations(this.policy, block.warnings);
    this.unread = toByteString(this.held.take());
    if (!endsBlock) {
      const problem = "The input ends before the empty line that ends the head";
      deviations.report("incomplete", block.bodyOffset + this.unread.length, problem);
    }
    deviations.report("missing-colon", block.bodyOffset, "A line is no field");
    block.warnings = deviations.warnings;
    return block;
  }
}
