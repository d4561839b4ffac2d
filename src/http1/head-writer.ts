// Copies a head into one scratch buffer, so that its result is the only allocation.

import { CONTROL, CR, inClass, isBlank, LF, SPACE, TOKEN } from "../syntax/byte-classes";
import type { Bytes } from "../syntax/bytes";
import { COLON } from "../syntax/codes";
import { type NodeBuffer, nodeBufferOver } from "../syntax/node-buffer";

const SCRATCH_BYTES = 16_384;
/** From here on, a call into the host beats a loop. */
const LONG_TEXT = 40;
const FIELD_TEXT = /^[\t -~\x80-\xff]*$/;

let scratch: Bytes | undefined;
let scratchBuffer: NodeBuffer | undefined;

/** All writers share the scratch, so no code of a user may run while one is in use. */
export class HeadWriter {
  private bytes: Bytes;
  private at = 0;

  constructor() {
    if (scratch === undefined) {
      scratch = new Uint8Array(SCRATCH_BYTES);
      scratchBuffer = nodeBufferOver(scratch.buffer);
    }
    this.bytes = scratch;
  }

  /** Writes a byte string that has been checked. */
  copy(text: string): void {
    this.reserve(text.length);
    this.put(text, this.at);
    this.at += text.length;
  }

  /** Writes a field's line if it is valid as it stands. Otherwise gives false and writes nothing. */
  tryField(name: string, value: string): boolean {
    const bytes = this.reserve(name.length + value.length + 4);
    let { at } = this;
    if (name === "") return false;
    for (let index = 0; index < name.length; index++) {
      const code = name.charCodeAt(index);
      const isLowerCase = (code - 0x61) >>> 0 < 26;
      if (!isLowerCase && !inClass(code, TOKEN)) return false;
      bytes[at++] = code;
    }
    bytes[at++] = COLON;
    bytes[at++] = SPACE;
    const valueStart = at;
    if (value.length >= LONG_TEXT) {
      if (!FIELD_TEXT.test(value)) return false;
      this.put(value, at);
      at += value.length;
    } else {
      for (let index = 0; index < value.length; index++) {
        const code = value.charCodeAt(index);
        const isPrintable = (code - 0x20) >>> 0 < 0x5f;
        if (!isPrintable && (code > 0xff || inClass(code, CONTROL))) return false;
        bytes[at++] = code;
      }
    }
    if (at > valueStart && (isBlank(bytes[valueStart]) || isBlank(bytes[at - 1]))) return false;
    bytes[at++] = CR;
    bytes[at++] = LF;
    this.at = at;
    return true;
  }

  /** The bytes, in a buffer of their own. */
  finish(): Bytes {
    return this.bytes.slice(0, this.at);
  }

  private put(text: string, at: number): void {
    const { bytes } = this;
    const { length } = text;
    if (length >= LONG_TEXT && scratchBuffer?.latin1Write && bytes === scratch) {
      scratchBuffer.latin1Write(text, at, length);
    } else {
      for (let index = 0; index < length; index++) bytes[at + index] = text.charCodeAt(index);
    }
  }

  private reserve(length: number): Bytes {
    if (this.at + length > this.bytes.length) {
      const larger = new Uint8Array((this.at + length) * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }
}
