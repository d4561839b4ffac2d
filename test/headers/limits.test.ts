import { expect, it } from "vitest";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";
import { headOf, kinds, parsers, startOf } from "../support/heads";

const tooLarge = { code: "head-too-large", limit: "headBytes" };

for (const kind of kinds) {
  const parse = parsers[kind];
  const headOfSize = (size: number) =>
    headOf(kind, `A: ${"x".repeat(size - headOf(kind, "A: ").length)}`);
  const headWithFields = (count: number) => headOf(kind, ...Array(count).fill("A: 1"));

  describeEngines(`limits on a ${kind}`, (engine) => {
    it.each([undefined, 40, 4095, 4096, 4097, 3 << 20])("holds headBytes at %s", (headBytes) => {
      const size = headBytes ?? (kind === "mime" ? 1 << 20 : 128 << 10);
      const options = { engine, lenient: true, limits: { headBytes } };
      expect(parse(`${headOfSize(size)}body`, options).bodyOffset).toBe(size);
      expect(parseErrorOf(() => parse(headOfSize(size + 1), options))).toMatchObject(tooLarge);
    });

    it.each([undefined, 1, 127, 128, 129, 5000])("holds headFields at %s", (headFields) => {
      const count = headFields ?? 2000;
      const options = { engine, lenient: true, limits: { headFields } };
      expect(parse(headWithFields(count), options).headers.size).toBe(count);
      expect(parseErrorOf(() => parse(headWithFields(count + 1), options))).toMatchObject({
        code: "too-many-fields",
        limit: "headFields",
        offset: startOf[kind].length + count * "A: 1\r\n".length,
      });
    });

    it("counts a folded field once", () => {
      const options = { engine, lenient: true, limits: { headFields: 1 } };
      expect(parse(headOf(kind, "A: 1", " 2", " 3"), options).headers.get("a")).toBe("1 2 3");
    });

    it("stops at the limit in a line that never ends", () => {
      const input = `${startOf[kind]}A: ${"x".repeat(1000)}`;
      const options = { engine, lenient: true, limits: { headBytes: 100 } };
      expect(parseErrorOf(() => parse(input, options))).toMatchObject(tooLarge);
    });

    it("does not count or judge the body", () => {
      const input = headOf(kind, "A: 1");
      const block = parse(input + "\0\n".repeat(100_000), { engine, limits: { headBytes: 40 } });
      expect(block).toMatchObject({ bodyOffset: input.length, warnings: [] });
    });
  });
}

describeEngines("limits before the first field", (engine) => {
  it.each([
    ["a start line", `GET /${"a".repeat(200)} HTTP/1.1\r\n\r\n`],
    ["empty lines", "\r\n".repeat(100) + headOf("request")],
  ])("counts %s", (_, input) => {
    const options = { engine, limits: { headBytes: 100 } };
    expect(parseErrorOf(() => parsers.request(input, options))).toMatchObject(tooLarge);
  });
});
