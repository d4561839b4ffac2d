import { HEAD_WINDOW_BYTES, MAX_RECORDS, REPORT_COUNT, WINDOW } from "../../assembly/layout";
import { InputWindow } from "../engine/window";
import type { ChunkInput } from "../syntax/chunk-input";
import { HeadReader } from "./head-reader";
import type { Block, HeadSyntax } from "./head-syntax";
import { FIRST_WINDOW_BYTES, scanPlainHead } from "./plain-head";
import type { Policy } from "./policy";

/** Reads heads from chunked input, one after another. Holds nothing between two heads. */
export class HeadStream<Head extends Block> {
  /** Where the latest head starts in the whole input. */
  offset = 0;
  readonly #syntax: HeadSyntax<Head>;
  readonly #policy: Policy;
  readonly #window: InputWindow;
  #reader: HeadReader<Head> | undefined;
  /** A copy of a head that is plain as far as it has come. One more chunk mostly completes it. */
  #held: Uint8Array | undefined;

  constructor(syntax: HeadSyntax<Head>, policy: Policy) {
    this.#window = new InputWindow(policy.scanner);
    this.#syntax = syntax;
    this.#policy = policy;
  }

  /** The next head, with `input` moved past it. Undefined if it needs more than there is. */
  read(input: ChunkInput): Head | undefined {
    while (input.hasBytes()) {
      const head = this.#readChunk(input);
      if (head) {
        this.#reader = undefined;
        input.seek(head.bodyOffset);
        return head;
      }
      input.at = input.bytes.length;
    }
    return undefined;
  }

  /** At the end of the input: the head that it cut off if that is tolerated, or none. */
  finish(): Head | undefined {
    const reader = this.#held ? this.#startReader() : this.#reader;
    this.#reader = undefined;
    return reader === undefined || reader.isEmpty ? undefined : reader.finish(false);
  }

  #readChunk(input: ChunkInput): Head | undefined {
    let reader = this.#reader;
    if (reader === undefined) {
      const held = this.#held;
      if (held === undefined) this.offset = input.offset;
      const head = held ? this.#completeHeld(held, input) : this.#readPlainHead(input);
      if (head) return head;
      if (head === null && held === undefined && this.#hold(input)) return undefined;
      reader = this.#startReader();
    }
    return reader.read(input.bytes, input.at);
  }

  #startReader(): HeadReader<Head> {
    this.#reader = new HeadReader(this.#syntax, this.#policy, this.offset);
    if (this.#held) this.#reader.read(this.#held, 0);
    this.#held = undefined;
    return this.#reader;
  }

  /** Keeps the chunk's loaded rest for later, if none of its whole lines needs checking now. */
  #hold({ bytes, at, offset }: ChunkInput): boolean {
    const { scanner, limits } = this.#policy;
    const length = bytes.length - at;
    if (length > FIRST_WINDOW_BYTES) return false;
    const position = this.#window.positionOf(offset);
    const flags = scanner.scanHead(position, position + length, this.#syntax.scan);
    const count = scanner.words[REPORT_COUNT];
    if (flags !== 0 || count === MAX_RECORDS || count > limits.headFields) return false;
    this.#held = scanner.memory.slice(position, position + length);
    return true;
  }

  #completeHeld(held: Uint8Array, { bytes, at }: ChunkInput): Head | null | undefined {
    const { scanner } = this.#policy;
    const more = bytes.subarray(at, at + FIRST_WINDOW_BYTES);
    scanner.load(held, 0, held.length);
    scanner.memory.set(more, WINDOW + held.length);
    const head = scanPlainHead(
      this.#syntax,
      this.#policy,
      WINDOW,
      held.length + more.length,
      this.offset,
    );
    if (head) this.#held = undefined;
    return head;
  }

  #readPlainHead(input: ChunkInput): Head | null | undefined {
    const window = this.#window;
    const { bytes, at, offset } = input;
    let length = window.bytesFrom(offset) || window.fill(bytes, at, offset, FIRST_WINDOW_BYTES);
    const head = scanPlainHead(
      this.#syntax,
      this.#policy,
      window.positionOf(offset),
      length,
      offset,
    );
    if (head !== null || length === bytes.length - at) return head;
    length = window.fill(bytes, at, offset, HEAD_WINDOW_BYTES);
    return scanPlainHead(this.#syntax, this.#policy, window.positionOf(offset), length, offset);
  }
}
