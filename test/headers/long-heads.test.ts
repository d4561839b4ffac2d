import { expect, it } from "vitest";
import { parseHeaders } from "../../src/index";
import { fromBytes, utf8 } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { headOf, parsers, startOf } from "../support/heads";

// The core sees 4 KiB, then 8 KiB, then 16,383 bytes at a time. A scan resumes either at a
// window's end or at the start of the line that crossed it, so both sets of ends are listed.
const WINDOW_ENDS = [4096, 8192, 12_288, 16_383, 28_671, 45_054];
const INDEX_FIELDS = 128;

describeEngines("long heads", (engine) => {
  const tails = [
    { tail: "Name: \t v\xe9lue \t\r\nB:\r\n\r\n", value: "v\xe9lue", faults: {} },
    {
      tail: "Name : a\0b\r\n c\nB:\r\n\r\n",
      value: "a b c",
      faults: { "space-before-colon": 4, "invalid-value": 8, "obs-fold": 12, "bare-lf": 14 },
    },
  ];

  it.each(WINDOW_ENDS)("reads alike whichever byte falls at offset %i", (end) => {
    for (const { tail, value, faults } of tails) {
      for (let tailStart = end - tail.length - 2; tailStart <= end + 2; tailStart++) {
        const padding = "p".repeat(tailStart - `${startOf.request}Pad: \r\n`.length);
        const input = `${startOf.request}Pad: ${padding}\r\n${tail}`;
        const block = parsers.request(`${input}body`, { engine, lenient: true });
        expect(block.headers.toObject()).toEqual({ pad: padding, name: value, b: "" });
        expect(block.bodyOffset).toBe(input.length);
        expect(block.warnings).toMatchObject(
          Object.entries(faults).map(([code, at]) => ({ code, offset: tailStart + at })),
        );
      }
    }
  });

  it.each(WINDOW_ENDS)("reads a target and a name that end near offset %i", (end) => {
    for (let length = end - 20; length <= end + 2; length++) {
      const long = "n".repeat(length);
      const input = `GET ${long} HTTP/1.1\r\n\r\n`;
      expect(parsers.request(input, { engine }).target).toBe(long);
      expect(parsers.block(`${long}: 1\r\n\r\n`, { engine }).headers.get(long)).toBe("1");
    }
  });

  const counts = [1, 2, 15].flatMap((n) => [-2, -1, 0, 1].map((d) => n * INDEX_FIELDS + d));

  it.each(counts)("reads %i fields, and a fold after the last", (count) => {
    const pairs = Array.from({ length: count }, (_, i) => [`F${i}`, `v${i}`]);
    const fields = pairs.map((pair) => pair.join(": "));
    const input = headOf("response", ...fields);
    const { headers } = parsers.response(input, { engine });
    expect([...headers]).toEqual(pairs);
    expect(fromBytes(headers.toBytes())).toBe(input.slice(startOf.response.length, -2));

    const folded = parsers.response(headOf("response", ...fields, " more"), { engine }).headers;
    expect(folded.size).toBe(count);
    expect(folded.get(`f${count - 1}`)).toBe(`v${count - 1} more`);
  });

  it("trims space that spans several windows", () => {
    const space = " \t".repeat(15_000);
    const input = headOf("request", `A:${space}x${space}`, `B:${space}`);
    expect(parsers.request(input, { engine }).headers.toObject()).toEqual({ a: "x", b: "" });
  });

  it.each(["\u{10000}", "😀"])("encodes %s whole wherever it stands in a long string", (char) => {
    for (let length = 16_376; length < 16_384; length++) {
      const value = "v".repeat(length) + char;
      const { headers } = parseHeaders(`A: ${value}\r\n\r\n`, { engine });
      expect(headers.get("a").slice(length)).toBe(utf8(char));
    }
  });
});
