import {
  FOLDED,
  NON_ASCII,
  RECORD_BYTES,
  RECORD_FLAGS,
  RECORD_NAME_ID,
  RECORD_NAME_LENGTH,
  RECORD_VALUE_OFFSET,
  RECORD_VALUE_START,
  REPEATED,
  REPORT_COUNT,
  REPORT_END,
  REPORT_FIELDS_END,
  SLOT_BYTES,
} from "../../assembly/layout";
import { COMMON_NAME_IDS, COMMON_NAMES } from "../engine/common-names";
import type { Scanner } from "../engine/scanner";
import { combineValues } from "../syntax/combine";
import type { Dialect } from "../syntax/dialect";
import { matchesAt } from "../syntax/text";
import type { FieldLine, FieldStore } from "./field-store";

function recordOf(index: number): number {
  return -SLOT_BYTES - (index + 1) * RECORD_BYTES;
}

/** The offset in the two 7-bit digits at the low end of `digits`. */
export function offsetIn(digits: number): number {
  return (digits & 0x7f) | ((digits & 0x7f00) >> 1);
}

/** Only mime folds stay indexed, and unfolding those removes the line breaks alone. */
function unfold(value: string): string {
  return value.includes("\n") ? value.replace(/\r?\n/g, "") : value;
}

/**
 * Fields read straight from what a scan left: one string that holds the index and, after it, the
 * head. Until the scanner is used again, its memory holds the same index, and is quicker to read.
 * A record is named by its distance from the head's start, which is negative.
 */
export class IndexedFields implements FieldStore {
  readonly dialect: Dialect;
  readonly text: string;
  /** Where the index ends and the head starts. */
  readonly origin: number;
  readonly size: number;
  /** Where the last field's line ends, from the origin. */
  readonly fieldsEnd: number;
  readonly allFlags: number;
  private readonly scanner: Scanner;
  readonly position: number;
  readonly generation: number;

  /** Takes the result of the scan that has just returned `flags` for the bytes at `position`. */
  constructor(dialect: Dialect, scanner: Scanner, position: number, flags: number) {
    const { words } = scanner;
    const size = words[REPORT_COUNT];
    const origin = size * RECORD_BYTES + SLOT_BYTES;
    this.dialect = dialect;
    this.text = scanner.text(position - origin, position + words[REPORT_END], !(flags & NON_ASCII));
    this.origin = origin;
    this.size = size;
    this.fieldsEnd = words[REPORT_FIELDS_END];
    this.allFlags = flags;
    this.scanner = scanner;
    this.position = position;
    this.generation = scanner.generation;
  }

  get(name: string): string | undefined {
    const slot = this.#slotOf(name);
    if (slot === REPEATED) return combineValues(name, this.#search(name), this.dialect);
    return slot === 0 ? undefined : this.valueAt(recordOf(slot - 1));
  }

  getAll(name: string): string[] {
    const slot = this.#slotOf(name);
    if (slot === REPEATED) return this.#search(name);
    return slot === 0 ? [] : [this.valueAt(recordOf(slot - 1))];
  }

  pairs(): IterableIterator<[string, string]> {
    return new PairIterator(this);
  }

  lines(): FieldLine[] {
    return Array.from({ length: this.size }, (_, index) => this.line(index));
  }

  raw(from = 0, to: number = this.size): string {
    return this.text.slice(this.lineStart(from), this.lineStart(to));
  }

  isNamed(index: number, name: string): boolean {
    const record = recordOf(index);
    const isAsLong = this.#byteAt(record + RECORD_NAME_LENGTH) === name.length;
    return isAsLong && matchesAt(this.text, this.#startAt(record), name);
  }

  line(index: number): FieldLine {
    const record = recordOf(index);
    const start = this.lineStart(index);
    const raw = this.text.slice(start, this.lineStart(index + 1));
    return {
      name: this.nameAt(record),
      value: this.valueAt(record),
      raw,
      start: start - this.origin,
    };
  }

  flags(index: number): number {
    return this.#byteAt(recordOf(index) + RECORD_FLAGS);
  }

  /** Where a field starts in the text. Past the last one, where that one ends. */
  lineStart(index: number): number {
    return index === this.size ? this.origin + this.fieldsEnd : this.#startAt(recordOf(index));
  }

  nameAt(record: number): string {
    const id = this.#byteAt(record + RECORD_NAME_ID);
    if (id !== 0) return COMMON_NAMES[id];
    const start = this.#startAt(record);
    return this.text.substring(start, start + this.#byteAt(record + RECORD_NAME_LENGTH));
  }

  valueAt(record: number): string {
    const bounds = this.#boundsAt(record);
    const value = this.text.substring(
      this.origin + offsetIn(bounds),
      this.origin + offsetIn(bounds >> 16),
    );
    return this.allFlags & FOLDED ? unfold(value) : value;
  }

  #startAt(record: number): number {
    return (
      this.origin + offsetIn(this.#boundsAt(record)) - this.#byteAt(record + RECORD_VALUE_OFFSET)
    );
  }

  #byteAt(at: number): number {
    const { scanner } = this;
    return scanner.generation === this.generation
      ? scanner.memory[this.position + at]
      : this.text.charCodeAt(this.origin + at);
  }

  /** The four digits of a value's start and end. */
  #boundsAt(record: number): number {
    const { scanner } = this;
    const at = record + RECORD_VALUE_START;
    if (scanner.generation === this.generation)
      return scanner.view.getInt32(this.position + at, true);
    let bounds = 0;
    for (let index = 3; index >= 0; index--) bounds = (bounds << 8) | this.#byteAt(at + index);
    return bounds;
  }

  /** A name that has no slot must be searched for, as a repeated one must. */
  #slotOf(name: string): number {
    const id = COMMON_NAME_IDS[name];
    return id === undefined ? REPEATED : this.#byteAt(id - SLOT_BYTES);
  }

  #search(name: string): string[] {
    const values: string[] = [];
    for (let index = 0; index < this.size; index++) {
      if (this.isNamed(index, name)) values.push(this.valueAt(recordOf(index)));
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
      const record = recordOf(this.index++);
      value = [fields.nameAt(record), fields.valueAt(record)];
    }
    return { value, done } as IteratorResult<[string, string]>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
