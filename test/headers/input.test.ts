import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { parseHeaders, parseRequest } from "../../src/index";
import { head, toBytes, utf8 } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { headOf, kinds, parsers } from "../support/heads";

const text = head("GET / HTTP/1.1", "City: Zürich!");
const bytes = toBytes(utf8(text));
const padded = toBytes(`\0\0${utf8(text)}\0\0`).buffer;
const shared = new SharedArrayBuffer(bytes.length);
new Uint8Array(shared).set(bytes);
const foreign = runInNewContext("Uint8Array").from(bytes);

describeEngines("input", (engine) => {
  it.each([
    ["a string, as UTF-8", text],
    ["a Uint8Array", bytes],
    ["a Buffer", Buffer.from(text)],
    ["an ArrayBuffer", bytes.buffer],
    ["a SharedArrayBuffer", shared],
    ["a view into a larger buffer", new Uint8Array(padded, 2, bytes.length)],
    ["a DataView", new DataView(padded, 2, bytes.length)],
    ["a Uint16Array", new Uint16Array(padded, 2, Math.ceil(bytes.length / 2))],
    ["a Uint8Array of another realm", foreign],
    ["an ArrayBuffer of another realm", foreign.buffer],
  ])("may be %s", (_, input) => {
    const { headers, bodyOffset } = parseRequest(input, { engine });
    expect([...headers]).toEqual([["City", utf8("Zürich!")]]);
    expect(bodyOffset).toBe(bytes.length);
  });

  it("may be a long string of multi-byte characters", () => {
    const value = "é€😀".repeat(5000);
    const { headers } = parseHeaders(head(`A: ${value}`), { engine });
    expect(headers.get("a")).toBe(utf8(value));
  });

  it("is left unchanged, and may be reused at once", () => {
    const input = bytes.slice();
    const request = parseRequest(input, { engine });
    expect(input).toEqual(bytes);
    input.fill(0);
    parseRequest(head("DELETE /other HTTP/1.0", "Other: field"), { engine });
    expect(request).toMatchObject({ method: "GET", target: "/", version: "1.1" });
    expect(request.headers.text("city")).toBe("Zürich!");
  });

  it.each([
    ["", {}, 0],
    ["\r\nA: 1", {}, 2],
    ["A:", { a: "" }, 2],
    ["A: 1 ", { a: "1" }, 5],
    ["A: 1\r\n", { a: "1" }, 6],
  ])("ends a block of fields where it ends: %j", (input, fields, bodyOffset) => {
    for (const parse of [parsers.block, parsers.mime]) {
      const block = parse(input, { engine, lenient: false });
      expect(block.headers.toObject()).toEqual(fields);
      expect(block).toMatchObject({ bodyOffset, warnings: [] });
    }
  });
});

describe("bad arguments", () => {
  it.each([[undefined], [null], [42], [{}], [[71, 69, 84]]])("refuses %j as input", (input) => {
    expect(() => parseRequest(input as never)).toThrow(TypeError);
  });

  it.each([
    [{ lenient: ["bare-cr"] }, TypeError],
    [{ lenient: ["invalid-start-line"] }, TypeError],
    [{ engine: "native" }, TypeError],
    [{ limits: { headSize: 100 } }, TypeError],
    [{ limits: { headBytes: -1 } }, RangeError],
    [{ limits: { headFields: Number.NaN } }, RangeError],
  ])("refuses the options %j, even for a valid head", (options, error) => {
    for (const kind of kinds) {
      expect(() => parsers[kind](headOf(kind, "A: 1"), options as never)).toThrow(error);
    }
  });

  it("refuses an unknown dialect", () => {
    expect(() => parseHeaders("A: 1", { dialect: "smtp" as never })).toThrow(TypeError);
  });
});
