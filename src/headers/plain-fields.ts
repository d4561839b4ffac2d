import { matchesAt, trimBlanks } from "../syntax/text";
import { type FieldLine, type FieldStore, pairsOf } from "./field-store";

/** A few mime lines, each `name:value` and CRLF, in a longer text. They are split when asked for. */
export class PlainFields implements FieldStore {
  private readonly text: string;
  private readonly start: number;
  private readonly end: number;

  constructor(text: string, start: number, end: number) {
    this.text = text;
    this.start = start;
    this.end = end;
  }

  get dialect(): "mime" {
    return "mime";
  }

  get size(): number {
    return this.lines().length;
  }

  get(name: string): string | undefined {
    return this.getAll(name)[0];
  }

  getAll(wanted: string): string[] {
    const isWanted = ({ name }: FieldLine): boolean =>
      name.length === wanted.length && matchesAt(name, 0, wanted);
    return this.lines()
      .filter(isWanted)
      .map(({ value }) => value);
  }

  pairs(): IterableIterator<[string, string]> {
    return pairsOf(this.lines());
  }

  lines(): FieldLine[] {
    const { text } = this;
    const lines: FieldLine[] = [];
    for (let at = this.start; at < this.end; ) {
      const colon = text.indexOf(":", at);
      const next = text.indexOf("\n", colon) + 1;
      const value = trimBlanks(text, colon + 1, next - 2);
      lines.push({
        name: text.slice(at, colon),
        value,
        raw: text.slice(at, next),
        start: at - this.start,
      });
      at = next;
    }
    return lines;
  }

  raw(): string {
    return this.text.slice(this.start, this.end);
  }
}
