import { combineValues } from "../syntax/combine";
import type { Dialect } from "../syntax/dialect";
import { equalsIgnoringCase } from "../syntax/text";
import { type EditableStore, type FieldLine, pairsOf } from "./field-store";
import type { IndexedFields } from "./indexed-fields";

/** A line of the scanned head, by its index, or a new one. */
type Entry = number | FieldLine;

/** A scanned head with a few edits beside it. Its untouched lines stay slices of its text. */
export class EditedFields implements EditableStore {
  readonly dialect: Dialect;
  readonly scanned: IndexedFields;
  readonly lineEnd = "\r\n";
  /** The name in each edit. The scan still answers for all others. */
  readonly edits: string[] = [];
  readonly #entries: Entry[] = [];

  /** The head's lines must end in CRLF. */
  constructor(scanned: IndexedFields) {
    this.dialect = scanned.dialect;
    this.scanned = scanned;
    for (let index = 0; index < scanned.size; index++) this.#entries.push(index);
  }

  get size(): number {
    return this.#entries.length;
  }

  get(name: string): string | undefined {
    return combineValues(name, this.getAll(name), this.dialect);
  }

  getAll(name: string): string[] {
    for (const edited of this.edits) {
      if (!equalsIgnoringCase(edited, name)) continue;
      return this.#entries
        .filter((entry) => this.#isNamed(entry, name))
        .map((entry) => this.#line(entry).value);
    }
    return this.scanned.getAll(name);
  }

  pairs(): IterableIterator<[string, string]> {
    return pairsOf(this.lines());
  }

  lines(): FieldLine[] {
    return this.#entries.map((entry) => this.#line(entry));
  }

  raw(): string {
    const entries = this.#entries;
    let raw = "";
    for (let at = 0; at < entries.length; ) {
      const first = entries[at++];
      if (typeof first === "number") {
        let end = first + 1;
        for (; at < entries.length && entries[at] === end; at++) end++;
        raw += this.scanned.raw(first, end);
      } else {
        raw += first.raw;
      }
    }
    return raw;
  }

  append(line: FieldLine): void {
    this.edits.push(line.name);
    this.#entries.push(line);
  }

  prepend(line: FieldLine): void {
    this.edits.push(line.name);
    this.#entries.unshift(line);
  }

  set(line: FieldLine): void {
    const first = this.#entries.findIndex((entry) => this.#isNamed(entry, line.name));
    this.delete(line.name);
    this.#entries.splice(first < 0 ? this.size : first, 0, line);
  }

  delete(name: string): void {
    this.edits.push(name);
    const entries = this.#entries;
    let kept = 0;
    for (const entry of entries) if (!this.#isNamed(entry, name)) entries[kept++] = entry;
    // Setting the length would call into the runtime.
    while (entries.length > kept) entries.pop();
  }

  #isNamed(entry: Entry, name: string): boolean {
    return typeof entry === "number"
      ? this.scanned.isNamed(entry, name)
      : equalsIgnoringCase(entry.name, name);
  }

  #line(entry: Entry): FieldLine {
    return typeof entry === "number" ? this.scanned.line(entry) : entry;
  }
}
