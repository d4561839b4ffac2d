import type { ParseWarning } from "../syntax/leniency";
import type { Deviations } from "./deviations";
import type { HeaderMap } from "./header-map";

/** A block of fields. */
export interface Block {
  headers: HeaderMap;
  /** Where the body starts, in bytes from the start of the whole input. */
  bodyOffset: number;
  /** The deviations that were tolerated, each once. */
  warnings: readonly ParseWarning[];
}

/** The grammar of the line before a head's fields. */
export interface StartLineSyntax<Start> {
  /** Checks the whole line, given without its line end. */
  parse(line: string, offset: number, deviations: Deviations): Start;
  /**
   * Throws what `parse` will throw if `byte`, at `index` in an unfinished line, shows that no
   * message starts here. Returns whether the next byte is worth checking too.
   */
  checkOpening(byte: number, index: number, offset: number, deviations: Deviations): boolean;
}

/** What tells requests, responses and bare blocks of fields apart. */
export interface HeadSyntax<Head extends Block, Start = unknown> {
  /** The start line that the scanner is to expect. */
  readonly scan: number;
  readonly startLine?: StartLineSyntax<Start>;
  /** The head whose plain start line is at `origin` in `text`. `words` holds the scan's report. */
  fromScan(
    text: string,
    origin: number,
    words: Int32Array,
    headers: HeaderMap,
    bodyOffset: number,
  ): Head;
  fromLines(start: Start, block: Block): Head;
}
