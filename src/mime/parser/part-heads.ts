import { HEAD_WINDOW_BYTES } from "../../../assembly/layout";
import { HeadReader } from "../../headers/head-reader";
import type { Block } from "../../headers/head-syntax";
import { BLOCK } from "../../headers/parse-head";
import { readPlainHead, scanPlainHead } from "../../headers/plain-head";
import { fromByteString } from "../../syntax/bytes";
import type { ChunkInput } from "../../syntax/chunk-input";
import type { BodyContext } from "../context";
import { Entity } from "./entity";
import type { Level } from "./level";
import { MailHeadReader } from "./mail-head-reader";
import type { Splitter } from "./splitter";

/** Reads the head at the start of each part, and leaves the input at its content. */
export class PartHeads {
  private readonly context: BodyContext;
  private readonly input: ChunkInput;
  private readonly splitter: Splitter;
  /** Of a head that is irregular or came in pieces. */
  private reader: HeadReader<Block> | MailHeadReader | undefined = undefined;
  /** Where the latest head starts in the whole input. */
  offset = 0;

  constructor(context: BodyContext, input: ChunkInput, splitter: Splitter) {
    this.context = context;
    this.input = input;
    this.splitter = splitter;
  }

  /** Drops an unfinished head. */
  reset(): void {
    this.reader = undefined;
  }

  /** Reads on in the next `ahead` bytes, but not past the offset `level.limit`. */
  read(level: Level, ahead: number): Entity | undefined {
    const { input } = this;
    const { bytes, at, offset } = input;
    let length = ahead;
    if (this.reader === undefined) {
      this.offset = offset;
      let block = this.readPlain(level, length);
      if (block === null) {
        length = Math.min(this.splitter.contentAhead(HEAD_WINDOW_BYTES), level.limit - offset);
        block = readPlainHead(BLOCK, level.policy, bytes, at, length, offset);
      }
      if (block) return this.toEntity(block, level);
      this.reader = this.newReader(level);
    }
    const block = this.reader.read(bytes.subarray(0, at + length), at);
    if (block) return this.toEntity(block, level);
    input.at += length;
    return undefined;
  }

  /** The part has ended in its head. */
  finish(level: Level): Entity {
    if (this.reader === undefined) this.offset = this.input.offset;
    this.reader ??= this.newReader(level);
    const { survivesCuts, allowsOpenHeads } = this.context.profile;
    const isWhole = survivesCuts ? !level.isRootMessage : allowsOpenHeads && !this.reader.isMidLine;
    return this.toEntity(this.reader.finish(isWhole), level);
  }

  private newReader({ policy }: Level): HeadReader<Block> | MailHeadReader {
    return this.context.profile.mendsHeads
      ? new MailHeadReader(policy, this.offset)
      : new HeadReader(BLOCK, policy, this.offset);
  }

  /** Null unless the search has loaded enough of the head to tell. */
  private readPlain({ policy }: Level, length: number): Block | null | undefined {
    const { window } = this.splitter.search;
    const { offset } = this.input;
    const loaded = Math.min(window.bytesFrom(offset), length);
    return loaded > 0
      ? scanPlainHead(BLOCK, policy, window.positionOf(offset), loaded, offset)
      : null;
  }

  private toEntity({ headers, bodyOffset, warnings }: Block, level: Level): Entity {
    const { context, input } = this;
    // A line that is no field starts the content, and may have begun in an earlier chunk.
    const overrun = input.offset - bodyOffset;
    if (overrun > 0) {
      input.unread(fromByteString((this.reader?.unread ?? "").slice(0, overrun)));
      this.splitter.forget();
    }
    input.seek(bodyOffset);
    this.reader = undefined;

    if (!level.isRootMessage) context.countPart(this.offset);
    const type = headers.get("content-type");
    const encoding = headers.get("content-transfer-encoding");
    const part = new Entity(context, headers, bodyOffset, warnings, type, encoding);
    part.headBytes = bodyOffset - this.offset;
    const dispositions = headers.getAll("content-disposition");
    if (dispositions.length > 0) {
      part.readDisposition(dispositions[0], dispositions.length, this.offset);
    }
    return part;
  }
}
