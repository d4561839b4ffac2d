import { describe, expect, it } from "vitest";
import * as fields from "../../src/fields/index";
import { parseErrorOf } from "../support/errors";

export type AnyField = fields.Field<unknown, unknown, never>;

export const STRICT = { strict: true };
export const DAY = "Tue, 11 Jul 2000 18:23:51 GMT";
export const day = new Date("2000-07-11T18:23:51Z");

/** Every field, by the name of its export. */
export const FIELDS = Object.fromEntries(
  Object.entries(fields).filter(([, value]) => typeof value === "object"),
) as Record<string, AnyField>;

interface Examples {
  /** Valid text, its meaning, and what `format` writes if that differs from the text. */
  valid?: [text: string, value: unknown, written?: string][];
  /** Text that only the default reads. */
  tolerated?: [text: string, value: unknown][];
  /** Text that is refused either way. */
  refused?: string[];
  /** Values that `format` refuses. */
  unwritable?: unknown[];
}

export function describeFields(names: string, examples: Examples): void {
  const { valid = [], tolerated = [], refused = [], unwritable = [] } = examples;
  describe.each(names.split(" "))("%s", (name) => {
    const field = FIELDS[name];
    for (const [text, value, written = text] of valid) {
      it(`reads and writes ${JSON.stringify(text)}`, () => {
        expect(field.parse(text)).toEqual(value);
        expect(field.parse(` ${text}\t`, STRICT)).toEqual(value);
        expect(field.format(value as never)).toBe(written);
      });
    }
    for (const [text, value] of tolerated) {
      it(`reads ${JSON.stringify(text)} unless strict`, () => {
        expect(field.parse(text)).toEqual(value);
        expect(parseErrorOf(() => field.parse(text, STRICT)).code).toBe("invalid-field");
      });
    }
    for (const text of refused) {
      it(`refuses ${JSON.stringify(text)}`, () => {
        expect(parseErrorOf(() => field.parse(text)).code).toBe("invalid-field");
        expect(field.tryParse(text, STRICT)).toBeUndefined();
      });
    }
    for (const value of unwritable) {
      it(`does not write ${JSON.stringify(value)}`, () => {
        expect(() => field.format(value as never)).toThrow(TypeError);
      });
    }
  });
}
