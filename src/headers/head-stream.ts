import type { ChunkInput } from "../syntax/chunk-input";
import { HeadReader } from "./head-reader";
import type { Block, HeadSyntax } from "./head-syntax";
import { readPlainHead } from "./plain-head";
import type { Policy } from "./policy";

/** Reads heads from chunked input, one after another. Holds nothing between two heads. */
export class HeadStream<Head extends Block> {
  /** Where the latest head starts in the whole input. */
  offset = 0;
  readonly #syntax: HeadSyntax<Head>;
  readonly #policy: Policy;
  #reader: HeadReader<Head> | undefined;

  constructor(syntax: HeadSyntax<Head>, policy: Policy) {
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

  #readChunk({ bytes, at, offset }: ChunkInput): Head | undefined {
    if (this.#reader === undefined) {
      this.offset = offset;
      const head = readPlainHead(this.#syntax, this.#policy, bytes, at, offset);
      if (head) return head;
      this.#reader = new HeadReader(this.#syntax, this.#policy, offset);
    }
    return this.#reader.read(bytes, at);
  }
}
