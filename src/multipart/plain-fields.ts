import type { NeedleSearch } from "../engine/needle-search";
import { NO_WARNINGS } from "../headers/deviations";
import { mapOfStore } from "../headers/header-map";
import { SingleField } from "../headers/single-field";
import { CR, LF } from "../syntax/byte-classes";
import type { ChunkInput } from "../syntax/chunk-input";
import type { Limits } from "../syntax/limits";
import type { PartEvent } from "./events";
import type { Run } from "./segments";

const NAME_START = 'Content-Disposition: form-data; name="'.length;
/** A name that needs no decoding, in the head that every browser writes for a field. */
const PLAIN_HEAD = /Content-Disposition: form-data; name="[ !#$&-[\]-~]*"\r\n\r\n/y;

/** For a longer part, the cost of its head no longer matters. */
const MAX_PART_BYTES = 1024;
const TEXT_BYTES = 4096;

/**
 * A shortcut for the small fields of a form with CRLF line ends. Where the usual way makes a string
 * for each head, here dozens of fields share one. It gives the same events, or steps aside.
 */
export class PlainFields {
  private readonly search: NeedleSearch;
  private readonly needleLength: number;
  private readonly maxPartBytes: number;
  /** Input from `textOffset` on, of which only the ASCII is exact. */
  private text = "";
  private textOffset = 0;

  constructor(search: NeedleSearch, needleLength: number, limits: Limits) {
    this.search = search;
    this.needleLength = needleLength;
    this.maxPartBytes = limits.headFields > 0 ? Math.min(MAX_PART_BYTES, limits.headBytes) : 0;
  }

  /** At a segment's start, reads its field and the next open delimiter. `run` gets the content. */
  read(input: ChunkInput, run: Run): PartEvent | undefined {
    const { bytes, at, offset } = input;
    const lf = this.search.findNear(offset, this.maxPartBytes);
    const next = at + lf + this.needleLength + 2;
    const isOpenDelimiter =
      lf > 0 &&
      next <= bytes.length &&
      bytes[at + lf - 1] === CR &&
      bytes[next - 2] === CR &&
      bytes[next - 1] === LF;
    if (!isOpenDelimiter) return undefined;

    if (offset + lf > this.textOffset + this.text.length) {
      this.text = this.search.loadedText(offset, TEXT_BYTES);
      this.textOffset = offset;
    }
    const { text } = this;
    const start = offset - this.textOffset;
    PLAIN_HEAD.lastIndex = start;
    if (!PLAIN_HEAD.test(text)) return undefined;
    const headLength = PLAIN_HEAD.lastIndex - start;
    if (headLength >= lf) return undefined;

    const lineEnd = start + headLength - "\r\n".length;
    const bodyOffset = offset + headLength;
    run.set(bytes, at + headLength, at + lf - 1, bodyOffset);
    input.at = next;
    return {
      type: "part",
      headers: mapOfStore(new SingleField("Content-Disposition", text, start, lineEnd)),
      disposition: "form-data",
      name: text.substring(start + NAME_START, lineEnd - '"\r\n'.length),
      filename: undefined,
      bodyOffset,
      warnings: NO_WARNINGS,
    };
  }

  /** The content in `run` as text, if `read` has just put it there and it is ASCII. */
  asciiOf({ bytes, from, to, offset }: Run): string | undefined {
    for (let at = from; at < to; at++) if (bytes[at] > 0x7f) return undefined;
    return this.text.substring(offset - this.textOffset, offset - this.textOffset + to - from);
  }
}
