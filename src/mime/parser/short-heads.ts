// The parser's one shortcut. For a small form field, making a string of its head and another of its
// content would be most of the work, so here dozens of parts share one string. It gives what the
// general path would, or steps aside.

import {
  COMPLETE,
  NO_START_LINE,
  RECORD_BYTES,
  REPEATED,
  REPORT_COUNT,
  REPORT_END,
  SLOT_BYTES,
} from "../../../assembly/layout";
import { COMMON_NAME_IDS } from "../../engine/common-names";
import type { Scanner } from "../../engine/scanner";
import type { InputWindow } from "../../engine/window";
import { NO_WARNINGS } from "../../headers/deviations";
import { mapOfStore } from "../../headers/header-map";
import { offsetIn } from "../../headers/indexed-fields";
import { PlainFields } from "../../headers/plain-fields";
import type { ChunkInput } from "../../syntax/chunk-input";
import type { BodyContext } from "../context";
import { Entity } from "./entity";

const TEXT_BYTES = 4096;

const DISPOSITION = COMMON_NAME_IDS["content-disposition"] as number;
const TYPE = COMMON_NAME_IDS["content-type"] as number;
const ENCODING = COMMON_NAME_IDS["content-transfer-encoding"] as number;

let singleByteDecoder: TextDecoder | undefined;

/** A character for each byte, of which only ASCII is exact. */
function roughText(scanner: Scanner, from: number, to: number): string {
  if (scanner.makesByteStrings) return scanner.text(from, to, false);
  singleByteDecoder ??= new TextDecoder("latin1");
  return singleByteDecoder.decode(scanner.memory.subarray(from, to));
}

/** Reads heads of ASCII lines that end in CRLF and have nothing to judge. */
export class ShortHeads {
  private readonly context: BodyContext;
  private readonly window: InputWindow;
  /** The input from `textOffset` on. */
  private text = "";
  private textOffset = 0;

  constructor(context: BodyContext, window: InputWindow) {
    this.context = context;
    this.window = window;
  }

  /** The part whose head is within the `length` bytes at `offset`, if they are loaded. */
  read(offset: number, length: number): Entity | undefined {
    const { context, window } = this;
    const { scanner, limits } = context.policy;
    const loaded = window.bytesFrom(offset);
    const position = window.positionOf(offset);
    const scanned = Math.min(loaded, length, limits.headBytes, TEXT_BYTES);
    if (scanned === 0) return undefined;
    if (scanner.scanHead(position, position + scanned, NO_START_LINE) !== COMPLETE)
      return undefined;
    const { memory, words } = scanner;
    const slots = position - SLOT_BYTES;
    const disposition = memory[slots + DISPOSITION];
    const type = memory[slots + TYPE];
    const encoding = memory[slots + ENCODING];
    const isRepeated = disposition === REPEATED || type === REPEATED || encoding === REPEATED;
    if (isRepeated || words[REPORT_COUNT] > limits.headFields) return undefined;

    const headBytes = words[REPORT_END];
    if (offset + headBytes > this.textOffset + this.text.length) {
      this.text = roughText(scanner, position, position + Math.min(loaded, TEXT_BYTES));
      this.textOffset = offset;
    }
    const start = offset - this.textOffset;
    const part = new Entity(
      context,
      mapOfStore(new PlainFields(this.text, start, start + headBytes - "\r\n".length)),
      offset + headBytes,
      NO_WARNINGS,
      this.valueAt(type, slots, start),
      this.valueAt(encoding, slots, start),
    );
    const value = this.valueAt(disposition, slots, start);
    context.countPart(offset);
    if (value !== undefined) part.readDisposition(value, 1, offset);
    return part;
  }

  /** The next `length` bytes as text, if the shared string has them and they are ASCII. */
  asciiAt({ bytes, at, offset }: ChunkInput, length: number): string | undefined {
    const start = offset - this.textOffset;
    if (start + length > this.text.length) return undefined;
    let highBits = 0;
    for (let index = at; index < at + length; index++) highBits |= bytes[index];
    return highBits < 0x80 ? this.text.substring(start, start + length) : undefined;
  }

  /** The value of the record with that number, in the head at `start` in the text. */
  private valueAt(record: number, slots: number, start: number): string | undefined {
    if (record === 0) return undefined;
    const bounds = this.context.policy.scanner.view.getInt32(slots - record * RECORD_BYTES, true);
    return this.text.substring(start + offsetIn(bounds), start + offsetIn(bounds >> 16));
  }
}
