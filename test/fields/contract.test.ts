import { describe, expect, it } from "vitest";
import {
  age,
  contentDisposition,
  contentType,
  cookie,
  defineField,
  expires,
  type HeaderSource,
  host,
  missingFields,
  range,
  setCookie,
  splitList,
  strictTransportSecurity,
  vary,
} from "../../src/fields/index";
import { HeaderMap, parseHeaders } from "../../src/index";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";
import { DAY, day, FIELDS, STRICT } from "./examples";

type Lines = [string, string][];

function recordOf(lines: Lines): Record<string, string[]> {
  const record: Record<string, string[]> = Object.create(null);
  for (const [name, value] of lines) record[name] = [...(record[name] ?? []), value];
  return record;
}

const SOURCES: [string, (lines: Lines) => HeaderSource][] = [
  ["a HeaderMap", (lines) => HeaderMap.from(lines)],
  ["a head", (lines) => ({ headers: HeaderMap.from(lines) })],
  ["Fetch Headers", (lines) => new Headers(lines)],
  ["a Fetch Response", (lines) => new Response(null, { headers: lines })],
  ["a record", recordOf],
  ["a req with rawHeaders", (lines) => ({ headers: {}, rawHeaders: lines.flat() })],
  ["a req with empty rawHeaders", (lines) => ({ headers: recordOf(lines), rawHeaders: [] })],
];

describe.each(SOURCES)("reading %s", (_, sourceOf) => {
  const lines = (name: string, ...values: string[]) =>
    sourceOf(values.map((value) => [name, value]));

  it("gives undefined for an absent field", () => {
    for (const field of Object.values(FIELDS)) expect(field.read(lines("X", "1"))).toBeUndefined();
  });

  it("finds a name in any case, and tells empty from absent", () => {
    expect(host.read(lines("hOST", "a:1"))).toEqual({ host: "a", port: 1 });
    expect(vary.read(lines("Vary", ""))).toEqual([]);
    expect(missingFields(lines("a", ""), ["A", "B", "constructor"])).toEqual(["B", "constructor"]);
  });

  it("joins lists", () => {
    expect(vary.read(lines("Vary", "a", "b, c"))).toEqual(["a", "b", "c"]);
    expect(cookie.read(lines("Cookie", "a=1", "b=2"))).toEqual([
      ["a", "1"],
      ["b", "2"],
    ]);
  });

  it("refuses repeats that differ", () => {
    expect(parseErrorOf(() => host.read(lines("Host", "a", "b"))).code).toBe("invalid-field");
    expect(contentType.tryRead(lines("Content-Type", "a/b; x=1", "c/d"))).toBeUndefined();
    expect(contentType.read(lines("Content-Type", "a/b", "a/b"))?.type).toBe("a/b");
  });

  it("takes the first where the RFC says so", () => {
    expect(age.read(lines("Age", "1", "2"))).toBe(1);
    expect(expires.read(lines("Expires", DAY, "0"))).toEqual(day);
    const policies = lines("Strict-Transport-Security", "max-age=1", "max-age=2");
    expect(strictTransportSecurity.read(policies)?.maxAge).toBe(1);
  });

  it("keeps Set-Cookie lines apart", () => {
    const source = lines("Set-Cookie", `a=1; Expires=${DAY}`, "junk", "b=2");
    expect(setCookie.read(source)?.map(({ name }) => name)).toEqual(["a", "b"]);
    expect(setCookie.tryRead(source, STRICT)).toBeUndefined();
  });

  it("passes strict on", () => {
    expect(range.read(lines("Range", "bytes = 0-"))?.unit).toBe("bytes");
    expect(range.tryRead(lines("Range", "bytes = 0-"), STRICT)).toBeUndefined();
  });
});

it("reads req.headers, even with fields named as methods are", () => {
  expect(age.read({ age: 5, get: "x", headers: "y", vary: undefined })).toBe(5);
  expect(vary.read({ vary: undefined })).toBeUndefined();
});

it.each(Object.keys(FIELDS))("%s tells an absent value from a wrong type", (name) => {
  expect(FIELDS[name].name.replaceAll("-", "").toLowerCase()).toBe(name.toLowerCase());
  expect(FIELDS[name].tryParse(null)).toBeUndefined();
  expect(FIELDS[name].tryParse(undefined)).toBeUndefined();
  expect(() => FIELDS[name].parse(1 as never)).toThrow(TypeError);
});

describeEngines("the mime dialect", (engine) => {
  const block = "Content-Type: a/b (c); n*0=x;\r\n n*1=y\r\nContent-Type: c/d\r\n\r\n";

  it("comes from the map: comments, continuations, and the first line", () => {
    const { headers } = parseHeaders(block, { dialect: "mime", engine });
    expect(contentType.read(headers)).toEqual({ type: "a/b", params: { n: "xy" } });
    expect(contentType.tryRead(headers, { dialect: "http" })).toBeUndefined();
  });
});

it("honours name* in mail alone", () => {
  const value = "form-data; name=a; name*=UTF-8''b";
  expect(contentDisposition.parse(value).params.name).toBe("a");
  expect(contentDisposition.parse(value, { dialect: "mime" }).params.name).toBe("b");
});

describe("defineField", () => {
  const definition = {
    name: "X-Tags",
    parse: splitList,
    format: (tags: string[]) => tags.join(", "),
  };
  const tags = defineField(definition);
  const repeated = { "x-tags": ["a", "b"] };

  it("has the contract of the built-in fields", () => {
    expect(tags.read(repeated)).toEqual(["a", "b"]);
    expect(tags.read({})).toBeUndefined();
    expect(tags.tryParse(null)).toBeUndefined();
    expect(tags.format(["a", "b"])).toBe("a, b");
  });

  it("follows its rule for repeats", () => {
    expect(defineField({ ...definition, repeats: "first" }).read(repeated)).toEqual(["a"]);
    expect(defineField({ ...definition, repeats: "refuse" }).tryRead(repeated)).toBeUndefined();
  });

  it("turns what parse throws into a ParseError", () => {
    const json = defineField({ name: "X-Json", parse: JSON.parse, format: JSON.stringify });
    const error = parseErrorOf(() => json.parse("{"));
    expect(error.code).toBe("invalid-field");
    expect(error.cause).toBeInstanceOf(SyntaxError);
    expect(json.tryParse("{")).toBeUndefined();
  });

  it("refuses a bad name, and text that is no field value", () => {
    expect(() => defineField({ ...definition, name: "X Tags" })).toThrow(TypeError);
    for (const text of ["a\r\nb", "\x1b[0m", "日"])
      expect(() => tags.format([text])).toThrow(TypeError);
  });
});
