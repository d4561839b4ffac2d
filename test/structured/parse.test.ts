import { expect, it } from "vitest";
import {
  Decimal,
  DisplayString,
  parseDictionary,
  parseItem,
  parseList,
  Timestamp,
  Token,
} from "../../src/structured/index";
import { parseErrorOf } from "../support/errors";

it.each([
  ["-42", -42],
  ["-0", 0],
  ["1.0", new Decimal(1)],
  ["999999999999.999", new Decimal(999999999999.999)],
  ['"a\\"b\\\\"', 'a"b\\'],
  ["text/html", new Token("text/html")],
  ["?0", false],
  [":AQI=:", Uint8Array.of(1, 2)],
  [":AQI:", Uint8Array.of(1, 2)],
  ["@-5", new Timestamp(-5)],
  ['%"%ef%bb%bf%c3%a9"', new DisplayString("\ufeffé")],
])("reads %s", (text, value) => {
  expect(parseItem(text)).toStrictEqual({ value, params: new Map() });
});

it.each([
  ["a,", 2, "an item"],
  ["a b", 2, "a comma"],
  ["a;B", 2, "a lower-case key"],
  ["(a\tb)", 2, "a space or ')'"],
  ["1234567890123456", 15, "at most 15 digits"],
  ["1.2345", 5, "at most 3 digits"],
  ['"abc', 4, "a closing quote"],
  ['"é"', 1, "printable ASCII"],
  [":A:", 2, "a base64 digit"],
  [":AQI==:", 5, "ends a Byte Sequence"],
  ["@1.5", 2, "whole seconds"],
  ['%"%C3"', 3, "lower-case hexadecimal"],
  ['%"%ed%a0%80"', 2, "UTF-8"],
])("says where and why %j fails", (text, offset, cause) => {
  const error = parseErrorOf(() => parseList(text));
  expect(error).toMatchObject({ code: "invalid-field", offset });
  expect(error.message).toContain(cause);
});

it("joins lines, and keeps a repeated key's first place and last value", () => {
  const entries = [...parseDictionary(["a=1, b", "a=3"])].map(([key, { value }]) => [key, value]);
  expect(entries).toEqual([
    ["a", 3],
    ["b", true],
  ]);
});

it.each([[undefined], [null], [""], [[]]])("takes %j as an absent field", (absent) => {
  expect(parseList(absent)).toEqual([]);
  expect(parseDictionary(absent).size).toBe(0);
  expect(parseErrorOf(() => parseItem(absent)).offset).toBe(0);
});

it.each([[5], [[5]], [{}]])("refuses %j, which is no field", (field) => {
  expect(() => parseList(field as never)).toThrow(TypeError);
});

it("gives each item parameters of its own", () => {
  const [first, second] = parseList("a, b");
  first.params.set("x", 1);
  expect(second.params.size).toBe(0);
});

it("converts a Timestamp only if a Date can hold it", () => {
  expect(new Timestamp(60).toDate()).toEqual(new Date(60_000));
  expect(() => new Timestamp(999_999_999_999_999).toDate()).toThrow(RangeError);
});
