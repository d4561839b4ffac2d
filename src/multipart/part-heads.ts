import type { InputWindow } from "../engine/window";
import { HeadReader } from "../headers/head-reader";
import type { Block } from "../headers/head-syntax";
import { BLOCK } from "../headers/parse-head";
import { readPlainHead, scanPlainHead } from "../headers/plain-head";
import type { Policy } from "../headers/policy";
import type { Run } from "./segments";

/** Reads the head at the start of each segment. */
export class PartHeads {
  /** The start of the content, if it was taken for a line of the latest head. */
  unread = "";
  /** Where the latest head starts in the whole input. */
  offset = 0;
  #reader: HeadReader<Block> | undefined;

  /** The head, with `run` moved past it. Undefined if it has taken the whole run. */
  read(run: Run, policy: Policy, window: InputWindow | undefined): Block | undefined {
    const block = this.#readPlain(run, policy, window) ?? this.#readCarefully(run, policy);
    run.skip(block ? Math.max(block.bodyOffset - run.offset, 0) : run.length);
    return block;
  }

  /** The segment has ended at `offset`. `endsHead` tells whether a head may end so. */
  finish(policy: Policy, offset: number, endsHead: (isMidLine: boolean) => boolean): Block {
    const reader = this.#open(policy, offset);
    return this.#close(reader.finish(endsHead(reader.isMidLine)), reader, offset);
  }

  #readPlain(run: Run, policy: Policy, window: InputWindow | undefined): Block | null | undefined {
    if (this.#reader !== undefined) return undefined;
    const { offset, length } = run;
    this.offset = offset;
    const loaded = window ? Math.min(window.bytesFrom(offset), length) : 0;
    if (window && loaded > 0)
      return scanPlainHead(BLOCK, policy, window.positionOf(offset), loaded, offset);
    return readPlainHead(BLOCK, policy, run.bytes, run.from, length, offset);
  }

  #readCarefully(run: Run, policy: Policy): Block | undefined {
    const reader = this.#open(policy, run.offset);
    const block = reader.read(run.bytes.subarray(0, run.to), run.from);
    return block && this.#close(block, reader, run.offset);
  }

  #open(policy: Policy, offset: number): HeadReader<Block> {
    if (this.#reader === undefined) {
      this.offset = offset;
      this.#reader = new HeadReader(BLOCK, policy, offset);
    }
    return this.#reader;
  }

  /** What the reader took from `runOffset` on is still in the run, and must not come twice. */
  #close(block: Block, reader: HeadReader<Block>, runOffset: number): Block {
    this.unread = reader.unread.slice(0, Math.max(runOffset - block.bodyOffset, 0));
    this.#reader = undefined;
    return block;
  }
}
