import { CR, isBlank, LF } from "../../syntax/byte-classes";
import type { OnDamage, TransferDecoder } from "./transfer-encoding";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PAD = 0x3d;

let pairs: Int16Array | undefined;

/** The 12 bits of each two digits, read as one big-endian number. -1 unless both are digits. */
function pairTable(): Int16Array {
  if (pairs) return pairs;
  pairs = new Int16Array(65_536).fill(-1);
  for (let bits = 0; bits < 4096; bits++) {
    pairs[(ALPHABET.charCodeAt(bits >> 6) << 8) | ALPHABET.charCodeAt(bits & 63)] = bits;
  }
  return pairs;
}

/** RFC 2045 §6.8. Goes on after padding, since some senders encode each line alone. */
export class Base64Decoder implements TransferDecoder {
  readonly #onDamage: OnDamage;
  #distance = 0;
  /** The digits of the unfinished group, and their bits. */
  #digits = 0;
  #bits = 0;

  constructor(onDamage: OnDamage) {
    this.#onDamage = onDamage;
  }

  decode(chunk: Uint8Array): Uint8Array {
    const table = pairTable();
    const { length } = chunk;
    const input = new DataView(chunk.buffer, chunk.byteOffset, length);
    // A group is stored as four bytes, of which the next group overwrites the last.
    const bytes = new Uint8Array(Math.ceil((length * 3) / 4) + 4);
    const output = new DataView(bytes.buffer);
    let written = 0;
    let at = 0;
    while (at < length) {
      for (const last = this.#digits === 0 ? length - 4 : -1; at <= last; at += 4, written += 3) {
        const group = input.getInt32(at);
        const bits = (table[group >>> 16] << 12) | table[group & 0xffff];
        if (bits < 0) break;
        output.setInt32(written, bits << 8);
      }
      if (at === length) break;
      const byte = chunk[at++];
      if (byte !== CR && byte !== LF) written = this.#readByte(byte, at - 1, bytes, written);
    }
    this.#distance += length;
    return bytes.subarray(0, written);
  }

  finish(): Uint8Array {
    this.#endGroup(0, 0);
    return new Uint8Array(0);
  }

  /** Writes each byte as soon as its bits are there. Returns the new count of bytes written. */
  #readByte(byte: number, at: number, bytes: Uint8Array, written: number): number {
    // "A" is the digit 0.
    const value = pairTable()[0x4100 | byte];
    if (value < 0) {
      if (byte === PAD) this.#endGroup(at, written);
      else if (!isBlank(byte))
        this.#onDamage(
          this.#distance + at,
          "Base64 content holds a byte that is no digit",
          written,
        );
      return written;
    }
    const position = this.#digits;
    this.#digits = (position + 1) & 3;
    this.#bits = ((this.#bits << 6) | value) & 0xfff;
    if (position === 0) return written;
    bytes[written] = this.#bits >> (6 - position * 2);
    return written + 1;
  }

  #endGroup(at: number, written: number): void {
    if (this.#digits === 1)
      this.#onDamage(this.#distance + at, "Base64 content ends in a lone digit", written);
    this.#digits = 0;
  }
}
