import { equalsIgnoringCase } from "../syntax/text";
import type { FieldLine, FieldStore } from "./field-store";

/** A mime head of one line, `Name: value` and CRLF, that stands in a longer text. */
export class SingleField implements FieldStore {
  readonly dialect = "mime";
  readonly size = 1;
  private readonly name: string;
  private readonly text: string;
  private readonly start: number;
  private readonly end: number;

  constructor(name: string, text: string, start: number, end: number) {
    this.name = name;
    this.text = text;
    this.start = start;
    this.end = end;
  }

  get(name: string): string | undefined {
    return this.count(name) ? this.value() : undefined;
  }

  getAll(name: string): string[] {
    return this.count(name) ? [this.value()] : [];
  }

  count(name: string): number {
    return Number(equalsIgnoringCase(name, this.name));
  }

  pairs(): IterableIterator<[string, string]> {
    const pair: [string, string] = [this.name, this.value()];
    return [pair].values();
  }

  lines(): FieldLine[] {
    return [{ name: this.name, value: this.value(), raw: this.raw() }];
  }

  raw(): string {
    return this.text.slice(this.start, this.end);
  }

  private value(): string {
    return this.text.slice(this.start + this.name.length + ": ".length, this.end - "\r\n".length);
  }
}
