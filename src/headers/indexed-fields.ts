import {
  FOLDED,
  KEY_FACTOR,
  RECORD_BYTES,
  RECORD_FLAGS,
  RECORD_KEY,
  RECORD_NAME_LENGTH,
  RECORD_START,
  RECORD_VALUE_END,
  RECORD_VALUE_OFFSET,
} from "../../assembly/layout";
import { combineValues } from "../syntax/combine";
import type { Dialect } from "../syntax/dialect";
import { matchesAt } from "../syntax/text";
import type { FieldLine, FieldStore } from "./field-store";

function keyOf(name: string): number {
  const length = name.length;
  return length === 0 ? -1 : (length * KEY_FACTOR + (name.charCodeAt(length - 1) & 31)) & 127;
}

/**
 * Fields read straight from what a scan left: one string that holds the index and, after it, the
 * head. A record is named by its position in that string, and the first line's is the highest.
 */
export class IndexedFields implements FieldStore {
  readonly dialect: Dialect;
  readonly text: string;
  /** Where the index ends and the head starts. */
  readonly origin: number;
  readonly size: number;
  /** Where the last field's line ends, from the origin. */
  readonly fieldsEnd: number;

  constructor(dialect: Dialect, text: string, origin: number, size: number, fieldsEnd: number) {
    this.dialect = dialect;
    this.text = text;
    this.origin = origin;
    this.size = size;
    this.fieldsEnd = fieldsEnd;
  }

  first(name: string): string | undefined {
    const record = this.find(name, keyOf(name), this.origin);
    return record < 0 ? undefined : this.valueAt(record);
  }

  combined(name: string): string | undefined {
    const key = keyOf(name);
    const record = this.find(name, key, this.origin);
    if (record < 0) return undefined;
    if (this.find(name, key, record) < 0) return this.valueAt(record);
    return combineValues(name, this.all(name));
  }

  all(name: string): string[] {
    const key = keyOf(name);
    const values: string[] = [];
    let record = this.find(name, key, this.origin);
    for (; record >= 0; record = this.find(name, key, record)) values.push(this.valueAt(record));
    return values;
  }

  pairs(): [string, string][] {
    const pairs = new Array<[string, string]>(this.size);
    for (let index = 0; index < pairs.length; index++) {
      const record = this.recordOf(index);
      pairs[index] = [this.nameAt(record), this.valueAt(record)];
    }
    return pairs;
  }

  lines(): FieldLine[] {
    return Array.from({ length: this.size }, (_, index) => this.line(index));
  }

  raw(): string {
    return this.text.slice(this.lineStart(0), this.lineStart(this.size));
  }

  line(index: number): FieldLine {
    const record = this.recordOf(index);
    const raw = this.text.slice(this.lineStart(index), this.lineStart(index + 1));
    return { name: this.nameAt(record), value: this.valueAt(record), raw };
  }

  flags(index: number): number {
    return this.text.charCodeAt(this.recordOf(index) + RECORD_FLAGS);
  }

  /** Where a field starts in the text. Past the last one, where that one ends. */
  lineStart(index: number): number {
    if (index === this.size) return this.origin + this.fieldsEnd;
    return this.positionAt(this.recordOf(index) + RECORD_START);
  }

  private recordOf(index: number): number {
    return this.origin - (index + 1) * RECORD_BYTES;
  }

  private positionAt(digits: number): number {
    return this.origin + this.text.charCodeAt(digits) + (this.text.charCodeAt(digits + 1) << 7);
  }

  private nameAt(record: number): string {
    const start = this.positionAt(record + RECORD_START);
    return this.text.slice(start, start + this.text.charCodeAt(record + RECORD_NAME_LENGTH));
  }

  private valueAt(record: number): string {
    const text = this.text;
    const lineStart = this.positionAt(record + RECORD_START);
    const start = lineStart + text.charCodeAt(record + RECORD_VALUE_OFFSET);
    const value = text.slice(start, this.positionAt(record + RECORD_VALUE_END));
    // Only mime folds stay indexed, and unfolding those removes the line breaks alone.
    return text.charCodeAt(record + RECORD_FLAGS) & FOLDED ? value.replace(/\r?\n/g, "") : value;
  }

  /** The next record after `previous` that has this name, or -1. */
  private find(name: string, key: number, previous: number): number {
    const text = this.text;
    const last = this.origin - this.size * RECORD_BYTES;
    for (let record = previous - RECORD_BYTES; record >= last; record -= RECORD_BYTES) {
      if (
        text.charCodeAt(record + RECORD_KEY) === key &&
        text.charCodeAt(record + RECORD_NAME_LENGTH) === name.length &&
        matchesAt(text, this.positionAt(record + RECORD_START), name)
      ) {
        return record;
      }
    }
    return -1;
  }
}
