import { HEAD_WINDOW_BYTES } from "../../assembly/layout";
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
    const reader = this.#reader;
    this.#reader = undefined;
    return reader === undefined || reader.isEmpty ? undefined : reader.finish(false);
  }

  #readChunk(input: ChunkInput): Head | undefined {
    if (this.#reader === undefined) {
      this.offset = input.offset;
      const head = this.#readPlainHead(input);
      if (head) return head;
      this.#reader = new HeadReader(this.#syntax, this.#policy, this.offset);
    }
    return this.#reader.read(input.bytes, input.at);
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
