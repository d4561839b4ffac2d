import type { Dialect } from "../syntax/dialect";

/** One field as it stands in a head. */
export interface FieldLine {
  /** Empty for lines that were skipped: they are no field, but keep their bytes. */
  name: string;
  value: string;
  /** Its bytes, with the lines that continue it and its line end. */
  raw: string;
  /** Where it starts in the head, if it was parsed. */
  start?: number;
}

/** The lines behind a HeaderMap. Look-ups ignore ASCII case. */
export interface FieldStore {
  readonly dialect: Dialect;
  readonly size: number;
  get(name: string): string | undefined;
  getAll(name: string): string[];
  pairs(): IterableIterator<[name: string, value: string]>;
  lines(): Iterable<FieldLine>;
  /** The bytes of all lines. */
  raw(): string;
}

export interface EditableStore extends FieldStore {
  /** That of the block's first line, which new lines get too. */
  readonly lineEnd: string;
  append(line: FieldLine): void;
  prepend(line: FieldLine): void;
  /** Replaces the first line with that name and drops the others, or appends. */
  set(line: FieldLine): void;
  delete(name: string): void;
}

/** A snapshot of the lines that are fields. */
export function pairsOf(lines: Iterable<FieldLine>): IterableIterator<[string, string]> {
  const pairs: [string, string][] = [];
  for (const { name, value } of lines) if (name !== "") pairs.push([name, value]);
  return pairs.values();
}
