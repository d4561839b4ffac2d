import { describe, expect, it } from "vitest";
import { bytesOf, level, outcomeOf, readMail, times } from "../../bench/hostile/inputs.js";
import { MESSAGE_PATTERNS } from "../../bench/hostile/message-patterns.js";
import { SHAPES, valueReaders } from "../../bench/hostile/value-patterns.js";
import { describeEngines } from "../support/engines";
import { library } from "./library";

describeEngines("at ten times the usual size", (engine) => {
  it.each(Object.keys(MESSAGE_PATTERNS))("%s", async (name) => {
    const { size, input, run, expected } = MESSAGE_PATTERNS[name];
    expect(await run(library, input(size * 10), engine)).toBe(expected(size * 10));
  });

  it("keeps every byte of thousands of folds and skipped lines", () => {
    const lines = `A: a${times(2500, (at) => `\r\n ${at}`)}\r\n${times(2500, (at) => `:${at}\r\n`)}B: b\r\n`;
    const { headers } = library.http.parseHeaders(lines, { engine, lenient: true });
    expect(Buffer.from(headers.toBytes()).toString()).toBe(lines);
    expect(headers.get("a")).toBe(`a${times(2500, (at) => ` ${at}`)}`);
  });

  it("reads 256 levels if depth is lifted, and refuses more", async () => {
    const read = (depth) =>
      readMail(library, bytesOf(`${times(depth, level)}\r\na`), {
        engine,
        limits: { depth: Infinity },
      });
    expect(await read(256)).toBe(2);
    await expect(read(257)).rejects.toMatchObject({ code: "too-deep", limit: "depth" });
  });
});

describe("a hostile value", () => {
  const readers = valueReaders(library);

  it.each(Object.keys(SHAPES))(
    "of %s gets a result or a ParseError from every reader",
    async (shape) => {
      const value = SHAPES[shape](2000);
      const outcomes = Object.values(readers).map((read) => outcomeOf(() => read(value)));
      await expect(Promise.all(outcomes)).resolves.toContain("invalid-field");
    },
  );

  it.each(
    [
      ["decodeWords", "one long word", "A".repeat(2_000_000)],
      ["mail to", "nested comments", []],
      ["splitList", "quotes", ['"'.repeat(6_000_000)]],
      ["parseItem", "quoted escapes", expect.objectContaining({ value: "\\".repeat(3_000_000) })],
    ].map(([reader, shape, expected]) => ({ reader, shape, expected })),
  )("of 6 MB fits the stack in $reader", ({ reader, shape, expected }) => {
    expect(readers[reader](SHAPES[shape](6_000_000))).toEqual(expected);
  });
});

it("takes an absurdly long label for none, so that no piece of text pays for its length", () => {
  const decode = (padding) =>
    library.charset.decodeText(Uint8Array.of(0xc1), `koi8-r${" ".repeat(padding)}`);
  expect([decode(94), decode(95)]).toEqual(["а", "Á"]);
});
