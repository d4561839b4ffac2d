import {
  NEEDLE,
  NEEDLE_BLOCK_BYTES,
  NEEDLE_SHIFTS,
  SEARCH_WINDOW_BYTES,
} from "../../assembly/layout";
import type { ChunkInput } from "../syntax/chunk-input";
import { NeedleSieve } from "./needle-sieve";
import type { Scanner } from "./scanner";
import { InputWindow } from "./window";

/** After another parser has had a turn mid-chunk it may soon have the next, so copies start small. */
const SMALLEST_WINDOW_BYTES = 4096;

/** Below these, the samples of a sieve are too dense or too few to save anything. */
const SIEVED_NEEDLE_BYTES = 24;
const SIEVED_INPUT_BYTES = 8192;
/** A shorter stretch is loaded all the same, since it may hold heads that are read from there. */
const SKIPPED_BYTES = 2048;

let singleByteDecoder: TextDecoder | undefined;

/** Finds one needle in chunks of any size, a window at a time. */
export class NeedleSearch {
  readonly window: InputWindow;
  private readonly scanner: Scanner;
  private readonly length: number;
  /** The needle and its shifts, as they lie in the memory. */
  private readonly block = new Uint8Array(NEEDLE_BLOCK_BYTES);
  private sieve: NeedleSieve | undefined;

  /** `needle` is a byte string that starts with its only LF. */
  constructor(scanner: Scanner, needle: string) {
    const { length } = needle;
    const shifts = NEEDLE_SHIFTS - NEEDLE;
    this.window = new InputWindow(scanner);
    this.scanner = scanner;
    this.length = length;
    this.block.fill(length, shifts);
    for (let at = 0; at < length; at++) {
      this.block[at] = needle.charCodeAt(at);
      if (at < length - 1) this.block[shifts + needle.charCodeAt(at)] = length - 1 - at;
    }
  }

  /** How far from `offset` the first needle starts, among the next `most` loaded bytes. Else -1. */
  findNear(offset: number, most: number): number {
    const position = this.window.positionOf(offset);
    const length = Math.min(this.window.bytesFrom(offset), most);
    const found =
      length > 0 ? this.scanner.core.findNeedle(position, position + length, this.length) : 0;
    return found === 0 ? -1 : found - position;
  }

  /** Up to `most` loaded bytes from `offset` on, a character for each. Only ASCII is exact. */
  loadedText(offset: number, most: number): string {
    const position = this.window.positionOf(offset);
    const end = position + Math.min(this.window.bytesFrom(offset), most);
    if (this.scanner.makesByteStrings) return this.scanner.text(position, end, false);
    singleByteDecoder ??= new TextDecoder("latin1");
    return singleByteDecoder.decode(this.scanner.memory.subarray(position, end));
  }

  /** The index of the first whole needle in the current chunk from `start` on, or -1. */
  find(input: ChunkInput, start: number): number {
    const { window, scanner, length } = this;
    const { bytes } = input;
    const chunkOffset = input.offset - input.at;
    let size = start < length ? SEARCH_WINDOW_BYTES : SMALLEST_WINDOW_BYTES;
    for (let from = start; bytes.length - from >= length; ) {
      const offset = chunkOffset + from;
      let loaded = window.bytesFrom(offset);
      if (loaded < length) {
        const candidate = this.skipAhead(bytes, from);
        if (candidate - from >= SKIPPED_BYTES) {
          from = candidate;
          size = SMALLEST_WINDOW_BYTES;
          continue;
        }
        loaded = window.fill(bytes, from, offset, loaded > 0 ? SEARCH_WINDOW_BYTES : size);
        scanner.memory.set(this.block, NEEDLE);
        size = SEARCH_WINDOW_BYTES;
      }
      const position = window.positionOf(offset);
      const found = scanner.core.findNeedle(position, position + loaded, length);
      if (found !== 0) return from + found - position;
      from += loaded - length + 1;
    }
    return -1;
  }

  private skipAhead(bytes: Uint8Array, from: number): number {
    if (this.length < SIEVED_NEEDLE_BYTES || bytes.length - from < SIEVED_INPUT_BYTES) return from;
    this.sieve ??= new NeedleSieve(this.block.subarray(0, this.length));
    return this.sieve.skip(bytes, from);
  }
}
