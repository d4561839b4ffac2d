import { CLASS_TABLE, TOKEN_TABLE, WINDOW } from "../../assembly/layout";
import { BYTE_CLASSES, inClass, TOKEN } from "../syntax/byte-classes";
import { toByteString, utf8Encoder } from "../syntax/bytes";
import { type NodeBuffer, nodeBufferOver } from "../syntax/node-buffer";
import { writeNameTables } from "./common-names";

/** What scans input: the WebAssembly SIMD core, or its twin in JavaScript. */
export type EngineName = "wasm" | "js";

/**
 * What an engine implements, over memory laid out as in assembly/layout.ts. It keeps no state
 * between calls, and reports facts alone: what is allowed is decided in headers/.
 */
export interface Core {
  /**
   * Indexes the whole lines in `from`..`to`, up to the first empty one or until the index is
   * full, and returns their flags. It may start and stop anywhere in a head. Overwrites the byte
   * at `to` and the index's room below `from`. Reported offsets count from `from`.
   */
  scanHead(from: number, to: number, startLine: number): number;
  /** Where the `length` bytes at NEEDLE first stand whole in `from`..`to`, or 0. */
  findNeedle(from: number, to: number, length: number): number;
}

/** A core, and the ways in and out of its memory. */
export class Scanner {
  readonly name: EngineName;
  readonly core: Core;
  readonly memory: Uint8Array;
  readonly words: Int32Array;
  readonly view: DataView;
  /** Counts loads: the window's bytes are there until the next. */
  loads = 0;
  /** Counts loads and head scans: an index is there until the next of either. */
  generation = 0;
  /** Which needle lies in the memory. */
  needleNumber = 0;
  readonly #nodeBuffer: NodeBuffer | undefined;
  #decoder: TextDecoder | undefined;

  constructor(name: EngineName, buffer: ArrayBuffer, core: Core) {
    this.name = name;
    this.core = core;
    this.memory = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
    this.#nodeBuffer = nodeBufferOver(buffer);

    writeNameTables(this.memory);
    this.memory.set(BYTE_CLASSES, CLASS_TABLE);
    for (let byte = 0; byte < 128; byte++) {
      if (inClass(byte, TOKEN)) this.memory[TOKEN_TABLE + (byte & 15)] |= 1 << (byte >> 4);
    }
  }

  /** Whether `text` is as quick for any bytes as for ASCII. */
  get makesByteStrings(): boolean {
    return this.#nodeBuffer !== undefined;
  }

  /** Copies `length` bytes of input to the window. */
  load(input: Uint8Array, from: number, length: number): void {
    this.loads++;
    this.generation++;
    this.memory.set(length === input.length ? input : input.subarray(from, from + length), WINDOW);
  }

  /** Encodes text that fits a head's window into it, and returns the number of bytes. */
  loadText(text: string): number {
    this.loads++;
    this.generation++;
    return (
      this.#nodeBuffer?.utf8Write(text, WINDOW, text.length * 3) ??
      utf8Encoder().encodeInto(text, this.memory.subarray(WINDOW)).written
    );
  }

  /** `Core.scanHead`, which leaves the bytes from `from` on as they were. */
  scanHead(from: number, to: number, startLine: number): number {
    const afterInput = this.memory[to];
    const flags = this.core.scanHead(from, to, startLine);
    this.memory[to] = afterInput;
    this.generation++;
    return flags;
  }

  /** A byte string of the memory in `from`..`to`. `seemsAscii` only chooses what to try first. */
  text(from: number, to: number, seemsAscii: boolean): string {
    if (this.#nodeBuffer !== undefined) return this.#nodeBuffer.latin1Slice(from, to);
    const bytes = this.memory.subarray(from, to);
    this.#decoder ??= new TextDecoder();
    const text = seemsAscii ? this.#decoder.decode(bytes) : "";
    // As UTF-8, a high byte either shortens the text or becomes U+FFFD.
    return text.length === bytes.length && !text.includes("\ufffd") ? text : toByteString(bytes);
  }
}
