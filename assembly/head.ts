// The head scanner. Its contract is `Scanner.scanHead`, and src/engine/js-head.ts is its twin.

import {
  BARE_LF,
  CLASS_TABLE,
  COMPLETE,
  CONTROL,
  FOLDED,
  IRREGULAR,
  MAX_RECORDS,
  NAME_BYTES,
  NO_START_LINE,
  NON_ASCII,
  RECORD_BYTES,
  RECORD_FLAGS,
  RECORD_VALUE_END,
  RECORD_VALUE_OFFSET,
  RECORD_VALUE_START,
  REPEATED,
  REPORT_COUNT,
  REPORT_END,
  REPORT_FIELDS_END,
  REPORT_START_LINE_END,
  REQUEST_LINE,
  SLOT_BYTES,
} from "./layout";
import { candidateName, colonDistance, differsBeyondCase, nameDifferences } from "./names";
import { skipPrintable, skipToken } from "./runs";
import { skipRequestLine, skipStatusLine } from "./start-line";

const CRLF: u16 = 0x0a0d;
const LF: u8 = 0x0a;
const SPACE: u8 = 0x20;
const COLON: u8 = 0x3a;

function atBlank(at: usize): bool {
  const byte = load<u8>(at);
  return byte === SPACE || byte === 0x09;
}

function storeOffset(at: usize, offset: usize): void {
  store<u16>(at, offset + (offset & 0x3f80));
}

function loadOffset(at: usize): usize {
  return <usize>load<u8>(at) | ((<usize>load<u8>(at, 1)) << 7);
}

/** Extends `record` by a continuation line that holds the offsets `start`..`end`. */
function extendRecord(record: usize, start: usize, end: usize): i32 {
  if (start === end || load<u8>(record, RECORD_FLAGS) & IRREGULAR) return FOLDED;
  const valueStart = loadOffset(record + RECORD_VALUE_START);
  const wasEmpty = valueStart === loadOffset(record + RECORD_VALUE_END);
  storeOffset(record + RECORD_VALUE_END, end);
  if (!wasEmpty) return FOLDED;
  const valueOffset = start - valueStart + load<u8>(record, RECORD_VALUE_OFFSET);
  if (valueOffset > 127) return FOLDED | IRREGULAR;
  storeOffset(record + RECORD_VALUE_START, start);
  store<u8>(record, valueOffset, RECORD_VALUE_OFFSET);
  return FOLDED;
}

/** Writes the two words of a record. `bounds` holds the value's start and, above it, its end. */
function storeRecord(
  record: usize,
  bounds: usize,
  nameId: usize,
  nameLength: usize,
  valueOffset: usize,
  flags: i32,
): void {
  store<u32>(record, bounds + (bounds & 0x3f803f80));
  store<u32>(record, nameId | (nameLength << 8) | (valueOffset << 16) | (flags << 24), 4);
}

function claimSlot(slot: usize, number: usize): void {
  store<u8>(slot, select<usize>(REPEATED, number, load<u8>(slot) !== 0));
}

/** Gives record `number` its name's slot. Returns the id if the name is spelled as usual. */
function indexName(slots: usize, number: usize, start: usize, length: usize): usize {
  const id = inline.always(candidateName(start, length));
  if (id === 0 || length >= <usize>NAME_BYTES) return 0;
  const differences = inline.always(nameDifferences(start, length + 1, id));
  if (inline.always(differsBeyondCase(differences))) return 0;
  inline.always(claimSlot(slots + id, number));
  return v128.any_true(differences) ? 0 : id;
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

  const slots = from - SLOT_BYTES;
  v128.store(slots, i8x16.splat(0));
  v128.store(slots, i8x16.splat(0), 16);
  v128.store(slots, i8x16.splat(0), 32);
  v128.store(slots, i8x16.splat(0), 48);
  let count: usize = 0;
  let allFlags = 0;
  let emptyLineBytes: usize = 0;
  while (true) {
    let end = inline.always(skipPrintable(line));
    // A shortcut for most lines: a short name, ": ", printable ASCII with no space around, CRLF.
    while (end !== line) {
      if (count === MAX_RECORDS) break;
      const length = inline.always(colonDistance(line)) & (NAME_BYTES - 1);
      if (length === 0) break;
      const start = line + length + 2;
      let id = inline.always(candidateName(line, length));
      const differences = inline.always(nameDifferences(line, length + 1, id));
      if (inline.always(differsBeyondCase(differences))) {
        if (inline.always(skipToken(line)) !== line + length) break;
        id = 0;
      }
      if (start >= end) break;
      if (load<u16>(end) !== CRLF) break;
      if (load<u8>(start - 1) !== SPACE) break;
      if (load<u8>(start) === SPACE) break;
      if (load<u8>(end - 1) === SPACE) break;
      const record = slots - ++count * RECORD_BYTES;
      const bounds = (start - from) | ((end - from) << 16);
      const nameId = select<usize>(0, id, v128.any_true(differences));
      inline.always(claimSlot(slots + id, count));
      inline.always(storeRecord(record, bounds, nameId, length, length + 2, 0));
      line = end + 2;
      end = inline.always(skipPrintable(line));
    }

    let flags = 0;
    while (load<u16>(end) !== CRLF && end < to) {
      const byte = load<u8>(end);
      if (byte === LF) {
        flags |= BARE_LF;
        break;
      }
      flags |= load<u8>(byte, CLASS_TABLE) & (CONTROL | NON_ASCII);
      // Only a high byte has set the flag that covers the rest of its run.
      do end++;
      while (<i8>(byte & load<u8>(end)) < 0);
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
      flags |= count > 0 && atBlank(line) ? FOLDED : IRREGULAR;
      valueStart = line;
    }
    while (atBlank(valueStart)) valueStart++;
    while (end > valueStart && atBlank(end - 1)) end--;

    if (flags & FOLDED) {
      const record = slots - count * RECORD_BYTES;
      flags |= extendRecord(record, valueStart - from, end - from);
      store<u8>(record, load<u8>(record, RECORD_FLAGS) | flags, RECORD_FLAGS);
    } else {
      if (count === MAX_RECORDS) break;
      const record = slots - ++count * RECORD_BYTES;
      let nameId: usize = 0;
      if (flags & IRREGULAR || valueStart - line > 127) {
        flags |= IRREGULAR;
        valueStart = line;
      } else {
        nameId = inline.always(indexName(slots, count, line, nameEnd - line));
      }
      const bounds = (valueStart - from) | ((end - from) << 16);
      const length = (nameEnd - line) & 127;
      inline.always(storeRecord(record, bounds, nameId, length, valueStart - line, flags));
    }
    allFlags |= flags;
    line = next;
  }

  // The shortcut lets other names claim slot 0, which saves it a branch.
  store<u8>(slots, 0);
  store<i32>(REPORT_COUNT * 4, count);
  store<i32>(REPORT_FIELDS_END * 4, line - from);
  store<i32>(REPORT_END * 4, line - from + emptyLineBytes);
  return allFlags;
}
