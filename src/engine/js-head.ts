// The twin of assembly/head.ts and assembly/start-line.ts. It writes the same index.

import * as layout from "../../assembly/layout";
import { isBlank, LF, SPACE } from "../syntax/byte-classes";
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
  if (start === end) return layout.FOLDED;
  const lineStart = loadOffset(bytes, record + layout.RECORD_START);
  const valueEnd = loadOffset(bytes, record + layout.RECORD_VALUE_END);
  storeOffset(bytes, record + layout.RECORD_VALUE_END, end);
  if (lineStart + bytes[record + layout.RECORD_VALUE_OFFSET] !== valueEnd) return layout.FOLDED;
  bytes[record + layout.RECORD_VALUE_OFFSET] = (start - lineStart) & 127;
  return start - lineStart > 127 ? layout.FOLDED | layout.IRREGULAR : layout.FOLDED;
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

  let record = from;
  let allFlags = 0;
  let emptyLineBytes = 0;
  while (true) {
    let flags = 0;
    const nameEnd = skipToken(bytes, line);
    let end = skipRange(view, nameEnd, PRINTABLE);
    while (view.getUint16(end, true) !== CRLF && end < to) {
      if (bytes[end] === LF) {
        flags |= layout.BARE_LF;
        break;
      }
      flags |= bytes[layout.CLASS_TABLE + bytes[end]] & (layout.CONTROL | layout.NON_ASCII);
      do end++;
      while (bytes[end] > 0x7f);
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
      flags |= record !== from && isBlank(bytes[line]) ? layout.FOLDED : layout.IRREGULAR;
      valueStart = line;
    }
    while (isBlank(bytes[valueStart])) valueStart++;
    while (end > valueStart && isBlank(bytes[end - 1])) end--;

    if (flags & layout.FOLDED) {
      flags |= extendRecord(bytes, record, valueStart - from, end - from);
      bytes[record + layout.RECORD_FLAGS] |= flags;
    } else {
      if (from - record === layout.MAX_RECORDS * layout.RECORD_BYTES) break;
      record -= layout.RECORD_BYTES;
      const nameLength = nameEnd - line;
      if (valueStart - line > 127) flags |= layout.IRREGULAR;
      const last = flags & layout.IRREGULAR ? 0 : bytes[nameEnd - 1] & 31;
      bytes[record + layout.RECORD_KEY] = (nameLength * layout.KEY_FACTOR + last) & 127;
      bytes[record + layout.RECORD_FLAGS] = flags;
      storeOffset(bytes, record + layout.RECORD_START, line - from);
      bytes[record + layout.RECORD_NAME_LENGTH] = nameLength & 127;
      bytes[record + layout.RECORD_VALUE_OFFSET] = (valueStart - line) & 127;
      storeOffset(bytes, record + layout.RECORD_VALUE_END, end - from);
    }
    allFlags |= flags;
    line = next;
  }

  words[layout.REPORT_COUNT] = (from - record) / layout.RECORD_BYTES;
  words[layout.REPORT_FIELDS_END] = line - from;
  words[layout.REPORT_END] = line - from + emptyLineBytes;
  return allFlags;
}
