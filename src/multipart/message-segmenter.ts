import { ByteBuffer } from "../syntax/byte-buffer";
import { LF } from "../syntax/byte-classes";
import { toByteString } from "../syntax/bytes";
import type { ChunkInput } from "../syntax/chunk-input";
import type { Run, Segmenter, Step } from "./segments";

/** RFC 5322 §2.1.1. A first line is judged by this much of it. */
const LINE_BYTES = 1000;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/** Gives a whole mail message as one segment, less a byte order mark and an mbox `From ` line. */
export class MessageSegmenter implements Segmenter {
  readonly window = undefined;
  readonly usesLf = false;
  readonly isAdjacent = false;
  #state: "start" | "first line" | "mbox line" | "rest" = "start";
  readonly #firstLine = new ByteBuffer();

  next(input: ChunkInput, run: Run): Step {
    if (this.#state === "start") {
      this.#state = "first line";
      return "open";
    }
    while (run.length === 0 && input.hasBytes()) {
      if (this.#state === "first line") {
        this.#readFirstLine(input, run);
      } else if (this.#state === "mbox line") {
        const lf = input.bytes.indexOf(LF, input.at);
        input.at = lf < 0 ? input.bytes.length : lf + 1;
        if (lf >= 0) this.#state = "rest";
      } else {
        run.set(input.bytes, input.at, input.bytes.length, input.offset);
        input.at = input.bytes.length;
      }
    }
    if (input.hasEnded && this.#state === "first line") this.#judgeFirstLine(input, run);
    if (run.length > 0) return "content";
    return input.hasEnded ? "close" : "waiting";
  }

  #readFirstLine(input: ChunkInput, run: Run): void {
    const { bytes, at } = input;
    const line = this.#firstLine;
    const mayBeSkipped = bytes[at] === 0xef || (bytes[at] === 0x46 && bytes[at + 4] !== 0x3a);
    if (line.length === 0 && !mayBeSkipped) {
      this.#state = "rest";
      return;
    }
    const piece = bytes.subarray(at, at + LINE_BYTES - line.length);
    const lf = piece.indexOf(LF);
    const length = lf < 0 ? piece.length : lf + 1;
    line.append(piece, 0, length);
    input.at += length;
    if (lf >= 0 || line.length === LINE_BYTES) this.#judgeFirstLine(input, run);
  }

  #judgeFirstLine(input: ChunkInput, run: Run): void {
    const bytes = this.#firstLine.take();
    const line = toByteString(bytes);
    const start = line.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    const isMbox = /^From (?![ \t]*:)/.test(line.slice(start));
    this.#state = isMbox && !line.endsWith("\n") ? "mbox line" : "rest";
    if (!isMbox) run.set(bytes, start, bytes.length, input.offset - bytes.length + start);
  }
}
