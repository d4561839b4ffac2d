import { INPUT, OUTPUT } from "../../../assembly/decoders/layout";
import type { Workspace } from "../../engine/decoders/workspace";
import { CR, hexValue, isBlank, LF } from "../../syntax/byte-classes";
import { NO_BYTES } from "../../syntax/bytes";
import type { OnDamage, TransferDecoder } from "./transfer-reader";

const EQUALS = 0x3d;
/** No line is longer (RFC 5322 §2.1.1), so more blanks than this are content. */
const MAX_TRAILING_BLANKS = 998;

/**
 * RFC 2045 §6.7. Bytes whose meaning is still open are written as they are, and taken back if they
 * turn out to be an escape, a soft line break or blanks at a line's end.
 */
export class QuotedPrintableDecoder implements TransferDecoder {
  readonly #onDamage: OnDamage;
  /** The open bytes at the end of the last window: `=X`, or `[=] *blank [CR]`. */
  #held: Uint8Array = NO_BYTES;

  constructor(onDamage: OnDamage) {
    this.#onDamage = onDamage;
  }

  expectedLength(chunk: Uint8Array): number {
    return this.#held.length + chunk.length;
  }

  decode(workspace: Workspace, to: number): number {
    const { kernels, memory: bytes } = workspace;
    let open = this.#held.length;
    let end = OUTPUT + open;
    if (open > 0) bytes.set(this.#held, OUTPUT);
    for (let at = INPUT; at < to; at++) {
      if (open === 0) {
        at = kernels.quotedPrintableRun(at, to, end);
        end = workspace.outputEnd;
        if (at === to) break;
      }
      const byte = bytes[at];
      if (open > 0) {
        const isEscape = bytes[end - open] === EQUALS;
        const last = bytes[end - 1];
        const high = isEscape && open === 2 ? hexValue(last) : -1;
        if (high >= 0 && hexValue(byte) >= 0) {
          bytes[--end - 1] = high * 16 + hexValue(byte);
          open = 0;
          continue;
        }
        if (byte === LF && high < 0) {
          end -= open;
          open = 0;
          if (isEscape) continue;
          if (last === CR) bytes[end++] = CR;
        } else if (high < 0 && last !== CR && this.#extends(byte, isEscape, open)) {
          bytes[end++] = byte;
          open++;
          continue;
        } else {
          if (isEscape) this.#reportEscape(at - open, end - open);
          open = 0;
        }
      }
      bytes[end++] = byte;
      if (byte === EQUALS || isBlank(byte)) open = 1;
    }
    this.#held = open === 0 ? NO_BYTES : bytes.slice(end - open, end);
    return end - open;
  }

  /** The delimiter has taken the last line's end, so blanks and a soft break go as on any line. */
  finish(): Uint8Array {
    const held = this.#held;
    const last = held.at(-1) ?? EQUALS;
    if (last === EQUALS || isBlank(last)) return NO_BYTES;
    if (held[0] === EQUALS) this.#reportEscape(INPUT - held.length, OUTPUT);
    return held;
  }

  #extends(byte: number, isEscape: boolean, open: number): boolean {
    if (isBlank(byte)) return open < MAX_TRAILING_BLANKS;
    return byte === CR || (isEscape && open === 1 && hexValue(byte) >= 0);
  }

  #reportEscape(at: number, end: number): void {
    this.#onDamage(at, 'Quoted-printable content holds an "=" that escapes nothing', end);
  }
}
