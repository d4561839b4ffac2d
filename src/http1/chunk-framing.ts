import type { Deviations } from "../headers/deviations";
import { ByteBuffer } from "../syntax/byte-buffer";
import { CR, hexValue, LF } from "../syntax/byte-classes";
import type { ChunkInput } from "../syntax/chunk-input";
import { type Limits, limitError } from "../syntax/limits";
import { ParseError } from "../syntax/parse-error";
import { checkSizeOpening, parseChunkSize } from "./chunk-size";

/** More digits than this may not be exact, and take the careful path. */
const PLAIN_DIGITS = 12;

/** Reads what stands between the data of one chunked body's chunks. */
export class ChunkFraming {
  readonly #limits: Limits;
  readonly #deviations: Deviations;
  readonly #line = new ByteBuffer();
  /** How many bytes of the CRLF after a chunk's data are still to come. */
  #lineEndBytes = 0;
  /** The bytes left for extensions: `headBytes`, and one for each byte of data. RFC 9112 §7.1.1. */
  #extensionRoom: number;

  constructor(limits: Limits, deviations: Deviations) {
    this.#limits = limits;
    this.#deviations = deviations;
    this.#extensionRoom = limits.headBytes;
  }

  /** Reads up to the next chunk's data and returns its size, or -1 if the input runs out first. */
  readSize(input: ChunkInput): number {
    while (input.hasBytes()) {
      if (this.#lineEndBytes > 0) {
        this.#readLineEndByte(input);
        continue;
      }
      let size = this.#line.length === 0 ? this.#readPlainSize(input) : -1;
      if (size < 0) size = this.#readSizeLine(input);
      if (size >= 0) {
        this.#lineEndBytes = 2;
        this.#extensionRoom += size;
        return size;
      }
    }
    return -1;
  }

  #readLineEndByte(input: ChunkInput): void {
    const byte = input.bytes[input.at];
    if (byte === (this.#lineEndBytes === 2 ? CR : LF)) {
      this.#lineEndBytes--;
    } else if (byte === LF) {
      this.#deviations.report("bare-lf", input.offset, "A chunk ends in LF without CR");
      this.#lineEndBytes = 0;
    } else {
      const problem = "A chunk does not end where its size says";
      throw this.#deviations.error("invalid-chunk", input.offset, problem);
    }
    input.at++;
  }

  /** A few digits and CRLF, all in the current chunk of input. */
  #readPlainSize(input: ChunkInput): number {
    const { bytes } = input;
    const end = Math.min(bytes.length - 2, input.at + PLAIN_DIGITS);
    let size = 0;
    for (let at = input.at; at < end; at++) {
      const digit = hexValue(bytes[at]);
      if (digit < 0) break;
      size = size * 16 + digit;
      if (bytes[at + 1] === CR && bytes[at + 2] === LF) {
        input.at = at + 3;
        return size;
      }
    }
    return -1;
  }

  #readSizeLine(input: ChunkInput): number {
    const line = this.#line;
    const { bytes, at, offset } = input;
    const lineOffset = offset - line.length;
    if (line.length === 0) checkSizeOpening(bytes[at], offset, this.#deviations);
    const room = this.#limits.headBytes - line.length;
    if (room === 0) throw limitError(this.#limits, "headBytes", "A chunk-size line", offset);

    const piece = bytes.subarray(at, at + room);
    const lf = piece.indexOf(LF);
    line.append(piece, 0, lf < 0 ? piece.length : lf);
    input.at += lf < 0 ? piece.length : lf + 1;
    if (lf < 0) return -1;
    const raw = line.takeByteString();
    const size = parseChunkSize(raw, lineOffset, this.#deviations);
    this.#countExtensions(raw, lineOffset);
    return size;
  }

  /** Padding counts too, and so do the leading zeros of a size of more than 16 digits. */
  #countExtensions(raw: string, offset: number): void {
    this.#extensionRoom -= raw.replace(/^[\da-f]{1,16}|\r$/gi, "").length;
    if (this.#extensionRoom >= 0) return;
    const problem = `The body's chunk extensions go past its data by more than ${this.#limits.headBytes} bytes`;
    const message = `${problem} at byte ${offset}. Raise limits.headBytes to accept them.`;
    throw new ParseError("body-too-large", message, offset, "headBytes", problem);
  }
}
