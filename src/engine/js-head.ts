// The twin of assembly/head.ts and assembly/start-line.ts. It writes the same index.

import * as layout from "../../assembly/layout";
import { isBlank, LF, SPACE } from "../syntax/byte-classes";
import { nameHash } from "./common-names";
import { type JsMemory, skipRange, skipToken } from "./js-memory";

const CRLF = 0x0a0d;
const COLON = 0x3a;
const PRINTABLE = 0x20202020;
const VISIBLE = 0x21212121;

/** "HTTP/1.0" or "HTTP/1.1". */
function atVersion(view: DataView, at: number): boolean {
  return view.getInt32(at) === 0x48545450 && (view.getInt32(at + 4) | 1) === 0x2f312e31;
}

function skipRequestLine({ bytes, view, words }: JsMemory, from: number): number {
  const methodEnd = skipToken(bytes, from);
  if (methodEnd === from || bytes[methodEnd] !== SPACE) return 0;
  const targetEnd = skipRange(view, methodEnd + 1, VISIBLE);
  if (targetEnd === methodEnd + 1 || bytes[targetEnd] !== SPACE) return 0;
  if (!atVersion(view, targetEnd + 1)) return 0;
  words[layout.REPORT_METHOD_END] = methodEnd - from;
  return targetEnd + 9;
}

function skipStatusLine({ bytes, view }: JsMemory, from: number): number {
  if (!atVersion(view, from) || bytes[from + 8] !== SPACE || bytes[from + 12] !== SPACE) return 0;
  for (let at = from + 9; at < from + 12; at++) {
    if (bytes[at] < 0x30 || bytes[at] > 0x39) return 0;
  }
  return skipRange(view, from + 13, PRINTABLE);
}

function storeOffset(bytes: Uint8Array, at: number, offset: number): void {
  bytes[at] = offset & 127;
  bytes[at + 1] = offset >> 7;
}

function loadOffset(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 7);
}

/** Extends `record` by a continuation line that holds the offsets `start`..`end`. */
function extendRecord(bytes: Uint8Array, record: number, start: number, end: number): number {
  if (start === end || bytes[record + layout.RECORD_FLAGS] & layout.IRREGULAR) return layout.FOLDED;
  const valueStart = loadOffset(bytes, record + layout.RECORD_VALUE_START);
  const wasEmpty = valueStart === loadOffset(bytes, record + layout.RECORD_VALUE_END);
  storeOffset(bytes, record + layout.RECORD_VALUE_END, end);
  if (!wasEmpty) return layout.FOLDED;
  const valueOffset = start - valueStart + bytes[record + layout.RECORD_VALUE_OFFSET];
  if (valueOffset > 127) return layout.FOLDED | layout.IRREGULAR;
  storeOffset(bytes, record + layout.RECORD_VALUE_START, start);
  bytes[record + layout.RECORD_VALUE_OFFSET] = valueOffset;
  return layout.FOLDED;
}

/** Gives record `number` its name's slot. Returns the id if the name is spelled as usual. */
function indexName(
  bytes: Uint8Array,
  slots: number,
  number: number,
  start: number,
  end: number,
): number {
  const candidate = bytes[layout.NAME_HASH_TABLE + nameHash(bytes, start, end)];
  if (candidate === 0 || end - start >= layout.NAME_BYTES) return 0;
  const distance = layout.NAME_TABLE + candidate * layout.NAME_BYTES - start;
  let differences = 0;
  for (let at = start; at <= end; at++) {
    differences |= bytes[at] ^ bytes[at + distance];
  }
  if (differences & ~0x20) return 0;
  const slot = slots + candidate;
  bytes[slot] = bytes[slot] === 0 ? number : layout.REPEATED;
  return differences === 0 ? candidate : 0;
}

export function scanHead(memory: JsMemory, from: number, to: number, startLine: number): number {
  const { bytes, view, words } = memory;
  bytes[to] = 0;
  let line = from;
  if (startLine !== layout.NO_START_LINE) {
    const isRequest = startLine === layout.REQUEST_LINE;
    const end = isRequest ? skipRequestLine(memory, from) : skipStatusLine(memory, from);
    if (end === 0 || view.getUint16(end, true) !== CRLF) return layout.IRREGULAR;
    words[layout.REPORT_START_LINE_END] = end - from;
    line = end + 2;
  }

  const slots = from - layout.SLOT_BYTES;
  for (let at = slots; at < from; at += 8) view.setFloat64(at, 0);
  let count = 0;
  let allFlags = 0;
  let emptyLineBytes = 0;
  while (true) {
    let flags = 0;
    const nameEnd = skipToken(bytes, line);
    let end = skipRange(view, nameEnd, PRINTABLE);
    while (view.getUint16(end, true) !== CRLF && end < to) {
      const byte = bytes[end];
      if (byte === LF) {
        flags |= layout.BARE_LF;
        break;
      }
      flags |= bytes[layout.CLASS_TABLE + byte] & (layout.CONTROL | layout.NON_ASCII);
      // Only a high byte has set the flag that covers the rest of its run.
      do end++;
      while (byte & bytes[end] & 0x80);
      end = skipRange(view, end, PRINTABLE);
    }
    if (end === to) break;
    const next = end + (flags & layout.BARE_LF ? 1 : 2);
    if (end === line) {
      allFlags |= flags | layout.COMPLETE;
      emptyLineBytes = next - line;
      break;
    }

    let valueStart = nameEnd + 1;
    if (nameEnd === line || bytes[nameEnd] !== COLON) {
      flags |= count > 0 && isBlank(bytes[line]) ? layout.FOLDED : layout.IRREGULAR;
      valueStart = line;
    }
    while (isBlank(bytes[valueStart])) valueStart++;
    while (end > valueStart && isBlank(bytes[end - 1])) end--;

    if (flags & layout.FOLDED) {
      const record = slots - count * layout.RECORD_BYTES;
      flags |= extendRecord(bytes, record, valueStart - from, end - from);
      bytes[record + layout.RECORD_FLAGS] |= flags;
    } else {
      if (count === layout.MAX_RECORDS) break;
      const record = slots - ++count * layout.RECORD_BYTES;
      let nameId = 0;
      if (flags & layout.IRREGULAR || valueStart - line > 127) {
        flags |= layout.IRREGULAR;
        valueStart = line;
      } else {
        nameId = indexName(bytes, slots, count, line, nameEnd);
      }
      storeOffset(bytes, record + layout.RECORD_VALUE_START, valueStart - from);
      storeOffset(bytes, record + layout.RECORD_VALUE_END, end - from);
      bytes[record + layout.RECORD_NAME_ID] = nameId;
      bytes[record + layout.RECORD_NAME_LENGTH] = (nameEnd - line) & 127;
      bytes[record + layout.RECORD_VALUE_OFFSET] = valueStart - line;
      bytes[record + layout.RECORD_FLAGS] = flags;
    }
    allFlags |= flags;
    line = next;
  }

  words[layout.REPORT_COUNT] = count;
  words[layout.REPORT_FIELDS_END] = line - from;
  words[layout.REPORT_END] = line - from + emptyLineBytes;
  return allFlags;
}
