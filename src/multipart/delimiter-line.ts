// RFC 2046 §5.1.1, except that a delimiter must be a whole line:
//
//     line-end "--" boundary [ "--" ] *( SP / HTAB ) line-end

import { CR, isBlank, LF } from "../syntax/byte-classes";

const DASH = 0x2d;

/** The line ends that a delimiter may have. */
export type LineEnds = "any" | "crlf" | "lf";

type Phase = "needle" | "dash" | "padding" | "cr";

/** Matches what may be a delimiter line. It can stop at any byte, and go on in the next chunk. */
export class DelimiterLine {
  verdict: "undecided" | "content" | "delimiter" = "content";
  isClose = false;
  /** The bytes of padding so far. */
  padding = 0;
  private readonly needle: string;
  private phase: Phase = "needle";
  private matched = 0;

  /** `needle` is LF, two dashes and the boundary. */
  constructor(needle: string) {
    this.needle = needle;
  }

  get endedInCrlf(): boolean {
    return this.phase === "cr";
  }

  /** Whether the end of the input would complete a delimiter. */
  get isWhole(): boolean {
    return this.matched === this.needle.length && this.phase !== "dash";
  }

  /** Starts on a line of which `matched` bytes of the needle are known. */
  begin(matched: number): void {
    this.verdict = "undecided";
    this.isClose = false;
    this.padding = 0;
    this.phase = "needle";
    this.matched = matched;
  }

  /** Returns where it stopped: after the line, at the byte that makes it content, or at the end. */
  advance(bytes: Uint8Array, from: number, lineEnds: LineEnds): number {
    const { needle } = this;
    let at = from;
    for (; at < bytes.length && this.matched < needle.length; at++, this.matched++) {
      if (bytes[at] !== needle.charCodeAt(this.matched)) return this.decide("content", at);
    }
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      const { phase } = this;
      // Nothing is read after the close delimiter, so there either line end will do.
      const ends = this.isClose ? "any" : lineEnds;
      if (byte === LF && phase !== "dash" && (phase === "cr" || ends !== "crlf")) {
        return this.decide("delimiter", at + 1);
      }
      if (byte === DASH && (phase === "needle" || phase === "dash")) {
        this.isClose = phase === "dash";
        this.phase = this.isClose ? "padding" : "dash";
      } else if (phase === "cr" || phase === "dash") {
        return this.decide("content", at);
      } else if (byte === CR && ends !== "lf") {
        this.phase = "cr";
      } else if (isBlank(byte)) {
        this.phase = "padding";
        this.padding++;
      } else {
        return this.decide("content", at);
      }
    }
    return at;
  }

  private decide(verdict: "content" | "delimiter", at: number): number {
    this.verdict = verdict;
    return at;
  }
}
