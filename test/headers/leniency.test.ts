import { expect, it } from "vitest";
import type { Leniency } from "../../src/index";
import { fromBytes, lines } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";
import { headOf, type Kind, kinds, type Pair, parsers, startOf } from "../support/heads";

interface Deviation {
  code: Leniency;
  /** The deviant line. It follows the line `First: 1`. */
  line: string;
  /** The offset of the fault within the line. */
  at: number;
  /** What the line adds to the fields when it is tolerated. */
  adds: Pair[];
}

const FIRST = "First: 1\r\n";

const deviations: Deviation[] = [
  { code: "bare-lf", line: "A: 1\n", at: 4, adds: [["A", "1"]] },
  { code: "space-before-colon", line: "Ab \t: 1\r\n", at: 2, adds: [["Ab", "1"]] },
  { code: "invalid-name", line: "A b: 1\r\n", at: 1, adds: [["A b", "1"]] },
  { code: "invalid-name", line: "Ab\xe9: 1\r\n", at: 2, adds: [["Ab\xe9", "1"]] },
  { code: "invalid-name", line: ": 1\r\n", at: 0, adds: [] },
  { code: "invalid-value", line: "A: x\x1by\r\n", at: 4, adds: [["A", "x\x1by"]] },
  { code: "invalid-value", line: "A: x\x7f\r\n", at: 4, adds: [["A", "x\x7f"]] },
  { code: "invalid-value", line: "A: x\0y\rB: z\r\n", at: 4, adds: [["A", "x y B: z"]] },
];

const toleratedByDefault: Record<Kind, Leniency[]> = {
  request: [],
  response: ["obs-fold"],
  block: ["bare-lf"],
  mime: ["bare-lf", "space-before-colon", "invalid-name", "invalid-value", "missing-colon"],
};

const fieldCodes: Leniency[] = [...toleratedByDefault.mime, "obs-fold", "incomplete"];

for (const kind of kinds) {
  const parse = parsers[kind];
  const start = startOf[kind];

  describeEngines(`deviant field lines in a ${kind}`, (engine) => {
    for (const { code, line, at, adds } of deviations) {
      const title = `${code} in ${JSON.stringify(line)}`;
      const input = `${start}${FIRST}${line}${line}Last: 2\r\n\r\n`;
      const fault = { code, offset: start.length + FIRST.length + at };

      it(`refuses ${title} when nothing is tolerated`, () => {
        expect(parseErrorOf(() => parse(input, { engine, lenient: false }))).toMatchObject(fault);
      });

      it(`reads ${title} when asked, warns once and keeps its bytes`, () => {
        for (const lenient of [true, [code]]) {
          const heard: unknown[] = [];
          const block = parse(input, { engine, lenient, onWarning: (w) => heard.push(w) });
          expect([...block.headers]).toEqual([["First", "1"], ...adds, ...adds, ["Last", "2"]]);
          expect(block.warnings).toMatchObject([fault]);
          expect(heard).toEqual(block.warnings);
          expect(block.bodyOffset).toBe(input.length);
          expect(fromBytes(block.headers.toBytes())).toBe(input.slice(start.length, -2));
        }
      });

      it(`applies its default to ${title}, whatever else is tolerated`, () => {
        for (const lenient of [undefined, [], fieldCodes.filter((other) => other !== code)]) {
          const read = () => parse(input, { engine, lenient });
          const tolerated = toleratedByDefault[kind].includes(code);
          expect(tolerated ? read().warnings[0] : parseErrorOf(read)).toMatchObject(fault);
        }
      });
    }

    it("reports a bare LF that ends the head", () => {
      const input = `${start}${FIRST}\n`;
      expect(parse(`${input}body`, { engine, lenient: true })).toMatchObject({
        bodyOffset: input.length,
        warnings: [{ code: "bare-lf", offset: input.length - 1 }],
      });
    });

    it.each([
      [" A: 1", "invalid-name"],
      ["\tno colon", "missing-colon"],
    ])("does not take a first line %j for a fold", (line, code) => {
      const error = parseErrorOf(() => parse(headOf(kind, line), { engine, lenient: false }));
      expect(error).toMatchObject({ code, offset: start.length });
    });

    it("lists different warnings in the order of their offsets", () => {
      const input = `${start}A: \x01x\r\nB : 2\r\nC: 3\nD: \x02x\n\r\n`;
      expect(parse(input, { engine, lenient: true }).warnings).toMatchObject([
        { code: "invalid-value", offset: start.length + 3 },
        { code: "space-before-colon", offset: start.length + 8 },
        { code: "bare-lf", offset: start.length + 18 },
      ]);
    });

    it("lets onWarning parse another head", () => {
      const onWarning = () => parse(headOf(kind, "Other: field", "More: fields"), { engine });
      const input = headOf(kind, "A : 1", "B: 2");
      const { headers } = parse(input, { engine, lenient: true, onWarning });
      expect(headers.toObject()).toEqual({ a: "1", b: "2" });
    });

    if (kind === "mime") return;

    it("turns each obs-fold into one space", () => {
      const input = headOf(kind, "A: one ", " \t two", "\tthree", "B:", " four");
      const fault = { code: "obs-fold", offset: start.length + 9 };
      const { headers, warnings } = parse(input, { engine, lenient: ["obs-fold"] });
      expect(headers.toObject()).toEqual({ a: "one two three", b: "four" });
      expect(warnings).toMatchObject([fault]);
      expect(parseErrorOf(() => parse(input, { engine, lenient: false }))).toMatchObject(fault);
      const read = () => parse(input, { engine });
      expect(kind === "response" ? read().warnings[0] : parseErrorOf(read)).toMatchObject(fault);
    });

    it("skips a line with no colon, but keeps its bytes", () => {
      const fields = ["A: 1", "stray words", "B: 2", "more"];
      const input = headOf(kind, ...fields);
      const fault = { code: "missing-colon", offset: start.length + 6 };
      expect(parseErrorOf(() => parse(input, { engine }))).toMatchObject(fault);
      const { headers, warnings } = parse(input, { engine, lenient: ["missing-colon"] });
      expect(headers.toObject()).toEqual({ a: "1", b: "2" });
      expect(headers.size).toBe(2);
      expect(warnings).toMatchObject([fault]);
      expect(fromBytes(headers.toBytes())).toBe(lines(...fields));
    });
  });
}

describeEngines("the mime dialect", (engine) => {
  it("unfolds by removing only the line break, with no warning", () => {
    const input = headOf("mime", "Subject: one ", "\t two");
    const { headers, warnings } = parsers.mime(input, { engine, lenient: false });
    expect(headers.get("subject")).toBe("one \t two");
    expect(warnings).toEqual([]);
  });

  it("starts the body at a line with no colon", () => {
    const input = lines("A: 1", "body text", "B: 2");
    const fault = { code: "missing-colon", offset: 6 };
    const block = parsers.mime(input, { engine });
    expect(block).toMatchObject({ bodyOffset: 6, warnings: [fault] });
    expect(fromBytes(block.headers.toBytes())).toBe("A: 1\r\n");
    expect(parseErrorOf(() => parsers.mime(input, { engine, lenient: false }))).toMatchObject(
      fault,
    );
  });

  it("takes any ftext for a name, where HTTP wants a token", () => {
    const input = headOf("mime", "X(1)/[2]: a");
    expect(parsers.mime(input, { engine }).warnings).toEqual([]);
    const error = parseErrorOf(() => parsers.block(input, { engine }));
    expect(error).toMatchObject({ code: "invalid-name", offset: 1 });
  });
});
