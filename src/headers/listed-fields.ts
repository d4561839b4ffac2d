import { combineValues } from "../syntax/combine";
import type { Dialect } from "../syntax/dialect";
import { lowerAscii } from "../syntax/text";
import { type EditableStore, type FieldLine, pairsOf } from "./field-store";

/** Fields as objects: those of a head that was much edited, irregular, long, or read in pieces. */
export class ListedFields implements EditableStore {
  readonly dialect: Dialect;
  size = 0;
  /** A Set keeps order and removes in constant time. */
  readonly #lines = new Set<FieldLine>();
  readonly #linesByName = new Map<string, FieldLine[]>();
  readonly lineEnd: string;

  constructor(dialect: Dialect, lines: Iterable<FieldLine>) {
    let lineEnd: string | undefined;
    this.dialect = dialect;
    for (const line of lines) {
      lineEnd ??= /\r?\n/.exec(line.raw)?.[0];
      this.append(line);
    }
    this.lineEnd = lineEnd ?? "\r\n";
  }

  get(name: string): string | undefined {
    if (this.dialect === "mime") return this.#named(name)[0]?.value;
    return combineValues(name, this.getAll(name), this.dialect);
  }

  getAll(name: string): string[] {
    return this.#named(name).map((line) => line.value);
  }

  pairs(): IterableIterator<[string, string]> {
    return pairsOf(this.#lines);
  }

  lines(): Iterable<FieldLine> {
    return this.#lines;
  }

  raw(): string {
    let raw = "";
    let missingLineEnd = "";
    for (const line of this.#lines) {
      raw += missingLineEnd + line.raw;
      // The end of input may have cut what was then the last line.
      missingLineEnd = line.raw.endsWith("\n") ? "" : line.raw.endsWith("\r") ? "\n" : this.lineEnd;
    }
    return raw;
  }

  append(line: FieldLine): void {
    this.#lines.add(line);
    if (line.name === "") return;
    this.size++;
    const key = lowerAscii(line.name);
    const namesakes = this.#linesByName.get(key);
    if (namesakes) namesakes.push(line);
    else this.#linesByName.set(key, [line]);
  }

  prepend(line: FieldLine): void {
    const lines = [...this.#lines];
    // An indented first line stays first, since it would continue the new one.
    lines.splice(+/^[ \t]/.test(lines[0]?.raw), 0, line);
    for (const line of lines) this.delete(line.name);
    this.#lines.clear();
    for (const line of lines) this.append(line);
  }

  set(line: FieldLine): void {
    const namesakes = this.#linesByName.get(lowerAscii(line.name));
    if (namesakes) {
      Object.assign(namesakes[0], line);
      this.#remove(namesakes.splice(1));
    } else {
      this.append(line);
    }
  }

  delete(name: string): void {
    this.#remove(this.#named(name));
    this.#linesByName.delete(lowerAscii(name));
  }

  #named(name: string): FieldLine[] {
    return this.#linesByName.get(lowerAscii(name)) ?? [];
  }

  #remove(lines: readonly FieldLine[]): void {
    for (const line of lines) this.#lines.delete(line);
    this.size -= lines.length;
  }
}
