// The head scanner. Its contract is `Scanner.scanHead`, and src/engine/js-head.ts is its twin.

import {
  BARE_LF,
  CLASS_TABLE,
  COMPLETE,
  CONTROL,
  FOLDED,
  IRREGULAR,
  KEY_FACTOR,
  MAX_RECORDS,
  NO_START_LINE,
  NON_ASCII,
  RECORD_BYTES,
  RECORD_FLAGS,
  RECORD_KEY,
  RECORD_NAME_LENGTH,
  RECORD_START,
  RECORD_VALUE_END,
  RECORD_VALUE_OFFSET,
  REPORT_COUNT,
  REPORT_END,
  REPORT_FIELDS_END,
  REPORT_START_LINE_END,
  REQUEST_LINE,
} from "./layout";
import { skipPrintable, skipToken } from "./runs";
import { skipRequestLine, skipStatusLine } from "./start-line";

const CRLF: u16 = 0x0a0d;
const LF: u8 = 0x0a;
const COLON: u8 = 0x3a;

function atBlank(at: usize): bool {
  const byte = load<u8>(at);
  return byte === 0x20 || byte === 0x09;
}

function storeOffset(at: usize, offset: usize): void {
  store<u16>(at, offset + (offset & 0x3f80));
}

/** Extends `record` by a continuation line that holds `start`..`end`. Returns the line's flags. */
function extendRecord(from: usize, record: usize, start: usize, end: usize): i32 {
  if (start === end) return FOLDED;
  const packedStart = <usize>load<u16>(record, RECORD_START);
  const packedEnd = <usize>load<u16>(record, RECORD_VALUE_END);
  const lineStart = (packedStart & 127) | ((packedStart >> 8) << 7);
  const valueEnd = (packedEnd & 127) | ((packedEnd >> 8) << 7);
  storeOffset(record + RECORD_VALUE_END, end - from);
  if (lineStart + load<u8>(record, RECORD_VALUE_OFFSET) !== valueEnd) return FOLDED;
  const valueOffset = start - from - lineStart;
  store<u8>(record, valueOffset & 127, RECORD_VALUE_OFFSET);
  return valueOffset > 127 ? FOLDED | IRREGULAR : FOLDED;
}

export function scanHead(from: usize, to: usize, startLine: i32): i32 {
  store<u8>(to, 0);
  let line = from;
  if (startLine !== NO_START_LINE) {
    const end = startLine === REQUEST_LINE ? skipRequestLine(from) : skipStatusLine(from);
    if (end === 0 || load<u16>(end) !== CRLF) return IRREGULAR;
    store<i32>(REPORT_START_LINE_END * 4, end - from);
    line = end + 2;
  }

  let record = from;
  let allFlags = 0;
  let emptyLineBytes: usize = 0;
  while (true) {
    let flags = 0;
    let end = inline.always(skipPrintable(line));
    while (load<u16>(end) !== CRLF && end < to) {
      const byte = load<u8>(end);
      if (byte === LF) {
        flags |= BARE_LF;
        break;
      }
      flags |= load<u8>(byte, CLASS_TABLE) & (CONTROL | NON_ASCII);
      do end++;
      while (load<i8>(end) < 0);
      end = inline.always(skipPrintable(end));
    }
    if (end === to) break;
    const next = end + (flags & BARE_LF ? 1 : 2);
    if (end === line) {
      allFlags |= flags | COMPLETE;
      emptyLineBytes = next - line;
      break;
    }

    const nameEnd = inline.always(skipToken(line));
    let valueStart = nameEnd + 1;
    if (nameEnd === line || load<u8>(nameEnd) !== COLON) {
      flags |= record !== from && atBlank(line) ? FOLDED : IRREGULAR;
      valueStart = line;
    }
    while (atBlank(valueStart)) valueStart++;
    while (end > valueStart && atBlank(end - 1)) end--;

    if (flags & FOLDED) {
      flags |= extendRecord(from, record, valueStart, end);
      store<u8>(record, load<u8>(record, RECORD_FLAGS) | flags, RECORD_FLAGS);
    } else {
      if (from - record === MAX_RECORDS * RECORD_BYTES) break;
      record -= RECORD_BYTES;
      const nameLength = nameEnd - line;
      if (valueStart - line > 127) flags |= IRREGULAR;
      const last: usize = flags & IRREGULAR ? 0 : <usize>load<u8>(nameEnd - 1) & 31;
      store<u8>(record, (nameLength * KEY_FACTOR + last) & 127, RECORD_KEY);
      store<u8>(record, flags, RECORD_FLAGS);
      storeOffset(record + RECORD_START, line - from);
      store<u8>(record, nameLength & 127, RECORD_NAME_LENGTH);
      store<u8>(record, (valueStart - line) & 127, RECORD_VALUE_OFFSET);
      storeOffset(record + RECORD_VALUE_END, end - from);
    }
    allFlags |= flags;
    line = next;
  }

  store<i32>(REPORT_COUNT * 4, (from - record) / RECORD_BYTES);
  store<i32>(REPORT_FIELDS_END * 4, line - from);
  store<i32>(REPORT_END * 4, line - from + emptyLineBytes);
  return allFlags;
}
