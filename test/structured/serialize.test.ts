import { runInNewContext } from "node:vm";
import { expect, it, vi } from "vitest";
import {
  Decimal,
  DisplayString,
  parseList,
  serializeDictionary,
  serializeItem,
  serializeList,
  Timestamp,
  Token,
} from "../../src/structured/index";

const EVERY_TYPE = 'a;q=1.0, (%"%c3%a9" @5);b=:AQI=:, "s", ?0, 7';

it.each([
  [1, "1"],
  [-0, "0"],
  [0.5, "0.5"],
  [0.0025, "0.002"],
  [0.0035, "0.004"],
  [0.00251, "0.003"],
  [-1e-7, "0.0"],
  [new Decimal(1), "1.0"],
  [new Date(1999), "@1"],
  [new Date(-1), "@-1"],
  [Buffer.from("hi"), ":aGk=:"],
  [new DisplayString('A%"\r\n😀'), '%"A%25%22%0d%0a%f0%9f%98%80"'],
])("writes %o as %s", (value, text) => {
  expect(serializeItem(value)).toBe(text);
});

it("takes bare values, arrays and plain objects, and leaves out undefined", () => {
  const text = serializeDictionary({
    a: true,
    b: undefined,
    c: [1, { value: new Token("x") }],
    value: { value: true, params: { p: false, q: undefined, r: true } },
  });
  expect(text).toBe("a, c=(1 x), value;p=?0;r");
});

it.each<[string, unknown]>([
  ["a line break in a String", "a\r\nb"],
  ["a parameter in a Token", new Token("a;b")],
  ["an empty Token", new Token("")],
  ["a parameter in a key", { value: 1, params: { "a;b": 1 } }],
  ["a lone surrogate", new DisplayString("\ud800")],
  ["NaN", Number.NaN],
  ["Infinity", Infinity],
  ["16 digits", 1e15],
  ["a Decimal that rounds to 13 digits", 999999999999.9999],
  ["a Decimal that holds text", new Decimal("1" as never)],
  ["a fraction of a second", new Timestamp(1.5)],
  ["an invalid Date", new Date(Number.NaN)],
  ["null", null],
  ["undefined", undefined],
  ["wider elements than bytes", Uint16Array.of(256)],
  ["nested Inner Lists", [[1]]],
  ["an Item as a parameter", { value: 1, params: { a: { value: 1 } } }],
  ["params that are an array", { value: 1, params: [] }],
  ["a property that would be lost", { value: 1, parameters: { a: 1 } }],
])("refuses %s", (_, member) => {
  expect(() => serializeList([member as never])).toThrow(TypeError);
});

it("refuses a container of the wrong kind", () => {
  expect(() => serializeItem([1] as never)).toThrow(TypeError);
  expect(() => serializeList("ab" as never)).toThrow(TypeError);
  expect(() => serializeDictionary([] as never)).toThrow(TypeError);
});

it("writes values made by another copy of the module", async () => {
  vi.resetModules();
  const other = await import("../../src/structured/index");
  expect(other.Token).not.toBe(Token);
  expect(serializeList(other.parseList(EVERY_TYPE))).toBe(EVERY_TYPE);
});

it("writes clones, and values from another realm", () => {
  expect(serializeList(structuredClone(parseList(EVERY_TYPE)))).toBe(EVERY_TYPE);
  const foreign = runInNewContext('new Map([["a", new Date(0)], ["b", Uint8Array.of(1)]])');
  expect(serializeDictionary(foreign)).toBe("a=@0, b=:AQ==:");
});
