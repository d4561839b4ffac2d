// The HTTP working group's tests for RFC 9651. Cases that may fail must pass here.

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as sf from "../../src/structured/index";
import { parseErrorOf } from "../support/errors";

type Bare = number | string | boolean | { __type: string; value: never };
type Member = [value: Bare | Member[], params: [string, Bare][]];

interface Case {
  name: string;
  header_type: keyof typeof TYPES;
  raw: string[];
  expected: never;
  canonical?: string[];
  must_fail?: boolean;
}

const CORPUS = new URL("../../../shared/corpora/structured-fields/", import.meta.url);
const PARSING_FILES = `binary boolean date dictionary display-string examples item key-generated
  large-generated list listlist number number-generated param-dict param-list param-listlist
  string string-generated token token-generated`.split(/\s+/);
const SERIALISATION_FILES = ["key-generated", "number", "string-generated", "token-generated"];

function fromBase32(text: string): Uint8Array {
  const bits = [...text.replaceAll("=", "")]
    .map((digit) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(digit).toString(2).padStart(5, "0"))
    .join("");
  return Uint8Array.from(bits.match(/.{8}/g) ?? [], (byte) => Number.parseInt(byte, 2));
}

function toBareItem(bare: Bare): sf.BareItem {
  if (typeof bare !== "object") return bare;
  if (bare.__type === "binary") return fromBase32(bare.value);
  if (bare.__type === "token") return new sf.Token(bare.value);
  if (bare.__type === "date") return new sf.Timestamp(bare.value);
  if (bare.__type === "decimal") return new sf.Decimal(Number(bare.value));
  return new sf.DisplayString(bare.value);
}

function toMember([value, params]: Member): unknown {
  return {
    value: Array.isArray(value) ? value.map(toMember) : toBareItem(value),
    params: new Map(params.map(([key, bare]) => [key, toBareItem(bare)])),
  };
}

const TYPES = {
  item: { parse: sf.parseItem, serialize: sf.serializeItem, build: toMember },
  list: {
    parse: sf.parseList,
    serialize: sf.serializeList,
    build: (members: Member[]) => members.map(toMember),
  },
  dictionary: {
    parse: sf.parseDictionary,
    serialize: sf.serializeDictionary,
    build: (entries: [string, Member][]) =>
      new Map(entries.map(([key, member]) => [key, toMember(member)])),
  },
};

/** Tags each number that has a point, since JSON.parse would read 1.0 as 1. */
function tagDecimals(json: string): string {
  return json.replace(/"(?:[^"\\]|\\.)*"|(-?\d+\.\d+)/g, (match, decimal) =>
    decimal ? `{"__type":"decimal","value":"${decimal}"}` : match,
  );
}

function load(files: string[], folder: string): [string, Case][] {
  return files.flatMap((file) => {
    const json = readFileSync(new URL(`${folder}${file}.json`, CORPUS), "utf8");
    const cases: Case[] = JSON.parse(tagDecimals(json));
    return cases.map((test): [string, Case] => [`${file}: ${JSON.stringify(test.name)}`, test]);
  });
}

const parsing = load(PARSING_FILES, "");
const serialisation = load(SERIALISATION_FILES, "serialisation-tests/");

it("reads the whole corpus", () => {
  expect([parsing.length, serialisation.length]).toEqual([1591, 544]);
});

describe("parsing", () => {
  it.each(parsing)("%s", (_, test) => {
    const { parse, serialize, build } = TYPES[test.header_type];
    if (test.must_fail) {
      expect(parseErrorOf(() => parse(test.raw)).code).toBe("invalid-field");
      return;
    }
    const parsed = parse(test.raw);
    expect(parsed).toStrictEqual(build(test.expected));
    // Maps compare in any order, so the text is what shows the order.
    expect(serialize(parsed as never)).toBe((test.canonical ?? test.raw).join(", "));
  });
});

describe("serialisation", () => {
  it.each(serialisation)("%s", (_, test) => {
    const { serialize, build } = TYPES[test.header_type];
    const value = build(test.expected) as never;
    if (test.must_fail) expect(() => serialize(value)).toThrow(TypeError);
    else expect([serialize(value)]).toEqual(test.canonical);
  });
});
