import {
  FOLDED,
  RECORD_BYTES,
  RECORD_FLAGS,
  RECORD_NAME_ID,
  RECORD_NAME_LENGTH,
  RECORD_VALUE_END,
  RECORD_VALUE_OFFSET,
  RECORD_VALUE_START,
  REPEATED,
  SLOT_BYTES,
} from "../../assembly/layout";
import { COMMON_NAME_IDS, COMMON_NAMES } from "../engine/common-names";
import { combineValues } from "../syntax/combine";
import type { Dialect } from "../syntax/dialect";
import { matchesAt } from "../syntax/text";
import type { FieldLine, FieldStore } from "./field-store";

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
  /** The flags of all records together. */
  readonly allFlags: number;

  constructor(
    dialect: Dialect,
    text: string,
    origin: number,
    size: number,
    fieldsEnd: number,
    allFlags: number,
  ) {
    this.dialect = dialect;
    this.text = text;
    this.origin = origin;
    this.size = size;
    this.fieldsEnd = fieldsEnd;
    this.allFlags = allFlags;
  }

  get(name: string): string | undefined {
    const slot = this.slotOf(name);
    if (slot === REPEATED) return combineValues(name, this.search(name), this.dialect);
    return slot === 0 ? undefined : this.valueAt(this.recordOf(slot - 1));
  }

  getAll(name: string): string[] {
    const slot = this.slotOf(name);
    if (slot === REPEATED) return this.search(name);
    return slot === 0 ? [] : [this.valueAt(this.recordOf(slot - 1))];
  }

  has(name: string): boolean {
    const slot = this.slotOf(name);
    return slot === REPEATED ? this.search(name).length > 0 : slot !== 0;
  }

  pairs(): IterableIterator<[string, string]> {
    return new PairIterator(this);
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
    return index === this.size ? this.origin + this.fieldsEnd : this.startAt(this.recordOf(index));
  }

  recordOf(index: number): number {
    return this.origin - SLOT_BYTES - (index + 1) * RECORD_BYTES;
  }

  nameAt(record: number): string {
    const id = this.text.charCodeAt(record + RECORD_NAME_ID);
    if (id !== 0) return COMMON_NAMES[id];
    const start = this.startAt(record);
    return this.text.substring(start, start + this.text.charCodeAt(record + RECORD_NAME_LENGTH));
  }

  valueAt(record: number): string {
    const start = this.positionAt(record + RECORD_VALUE_START);
    const value = this.text.substring(start, this.positionAt(record + RECORD_VALUE_END));
    // Only mime folds stay indexed, and unfolding those removes the line breaks alone.
    return this.allFlags & FOLDED ? value.replace(/\r?\n/g, "") : value;
  }

  private positionAt(digits: number): number {
    return this.origin + this.text.charCodeAt(digits) + (this.text.charCodeAt(digits + 1) << 7);
  }

  private startAt(record: number): number {
    const valueStart = this.positionAt(record + RECORD_VALUE_START);
    return valueStart - this.text.charCodeAt(record + RECORD_VALUE_OFFSET);
  }

  /** A name that has no slot must be searched for, as a repeated one must. */
  private slotOf(name: string): number {
    const id = COMMON_NAME_IDS[name];
    return id === undefined ? REPEATED : this.text.charCodeAt(this.origin - SLOT_BYTES + id);
  }

  private search(name: string): string[] {
    const values: string[] = [];
    for (let index = 0; index < this.size; index++) {
      const record = this.recordOf(index);
      const isAsLong = this.text.charCodeAt(record + RECORD_NAME_LENGTH) === name.length;
      if (isAsLong && matchesAt(this.text, this.startAt(record), name)) {
        values.push(this.valueAt(record));
      }
    }
    return values;
  }
}

/** Written out because the optimiser can then drop the pairs, which a generator's it cannot. */
class PairIterator implements IterableIterator<[string, string]> {
  private readonly fields: IndexedFields;
  private index = 0;

  constructor(fields: IndexedFields) {
    this.fields = fields;
  }

  next(): IteratorResult<[string, string]> {
    const { fields } = this;
    const done = this.index === fields.size;
    let value: [string, string] | undefined;
    if (!done) {
      const record = fields.recordOf(this.index++);
      value = [fields.nameAt(record), fields.valueAt(record)];
    }
    return { value, done } as IteratorResult<[string, string]>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
