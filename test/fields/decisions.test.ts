import { expect, it } from "vitest";
import * as fields from "../../src/fields/index";
import { parseErrorOf } from "../support/errors";
import { DAY, day } from "./examples";

const EARLIER = "Mon, 10 Jul 2000 18:23:51 GMT";
const resource = { etag: '"a"', lastModified: new Date(day.getTime() + 400), size: 100 };

it.each([
  ["text/*", "TEXT/html; x=1", true],
  ["*/*", "a/b", true],
  ["application/*+json", "application/problem+json", true],
  ["application/*+json", "application/json", false],
  ["a/b; charset=utf-8", 'a/b; charset="UTF-8"', true],
  ["a/b; x=y", "a/b; x=Y", false],
  ["a/b; x=y", "a/b", false],
  ["a/b", "*/*", false],
  ["*/*", "junk", false],
  ["*/*", null, false],
])("matchMediaType(%j, %j) is %j", (pattern, value, expected) => {
  expect(fields.matchMediaType(pattern, value)).toBe(expected);
});

it.each([
  ["negotiateType", null, "a/b c/d", "a/b"],
  ["negotiateType", "junk", "a/b c/d", "a/b"],
  ["negotiateType", "c/d, a/b", "a/b c/d", "a/b"],
  ["negotiateType", "*/*, c/d", "a/b c/d", "c/d"],
  ["negotiateType", "*/*, a/*;q=0", "a/b c/d", "c/d"],
  ["negotiateType", "a/b;v=2, a/b;q=0.1, c/d;q=0.5", "a/b;v=1 c/d", "c/d"],
  ["negotiateType", "e/*", "a/b", undefined],
  ["negotiateLanguage", "de-CH, en;q=0.8", "en-US de", "de"],
  ["negotiateLanguage", "EN", "eng en-GB", "en-GB"],
  ["negotiateLanguage", "*, en;q=0", "en-US fr", "fr"],
  ["negotiateLanguage", "de-CH;q=0, *", "de", "de"],
  ["negotiateLanguage", "fr", "en", undefined],
  ["negotiateEncoding", null, "gzip identity", "identity"],
  ["negotiateEncoding", "", "gzip identity", "identity"],
  ["negotiateEncoding", "", "gzip", undefined],
  ["negotiateEncoding", "x-gzip;q=0.001", "identity gzip", "gzip"],
  ["negotiateEncoding", "identity;q=0", "identity", undefined],
  ["negotiateEncoding", "*;q=0", "gzip identity", undefined],
  ["negotiateCharset", "utf-8, *;q=0.1", "latin1 UTF-8", "UTF-8"],
  ["negotiateCharset", "utf-8", "latin1", undefined],
] as const)("%s(%j) of %s is %j", (name, value, offers, expected) => {
  const negotiate = { ...fields }[name];
  expect(negotiate(value, offers.split(" "))).toBe(expected);
});

it.each([
  ["GET", {}, undefined],
  ["GET", { "if-none-match": '"b", W/"a"' }, 304],
  ["HEAD", { "if-none-match": "*" }, 304],
  ["PUT", { "if-none-match": ["*", "*"] }, 412],
  ["PUT", { "if-match": '"a"' }, undefined],
  ["PUT", { "if-match": 'W/"a"' }, 412],
  ["PUT", { "if-match": '"' }, 412],
  ["OPTIONS", { "if-match": '"b"' }, undefined],
  ["GET", { "if-match": '"b"', "if-none-match": '"a"' }, 412],
  ["PUT", { "if-match": "*", "if-unmodified-since": EARLIER }, undefined],
  ["PUT", { "if-unmodified-since": EARLIER }, 412],
  ["PUT", { "if-unmodified-since": DAY }, undefined],
  ["PUT", { "if-unmodified-since": "soon" }, undefined],
  ["GET", { "if-modified-since": DAY }, 304],
  ["GET", { "if-modified-since": EARLIER }, undefined],
  ["POST", { "if-modified-since": DAY }, undefined],
  ["GET", { "if-none-match": '"b"', "if-modified-since": DAY }, undefined],
])("the preconditions of %s %j give %j", (method, headers, expected) => {
  expect(fields.evaluatePreconditions({ method, headers }, resource)).toBe(expected);
});

it("evaluates preconditions on a resource that does not exist", () => {
  const put = (name: string) =>
    new Request("http://a.test", { method: "PUT", headers: { [name]: "*" } });
  expect(fields.evaluatePreconditions(put("if-match"), undefined)).toBe(412);
  expect(fields.evaluatePreconditions(put("if-none-match"), undefined)).toBeUndefined();
});

const partial = (...pairs: number[][]) => ({
  status: 206,
  ranges: pairs.map(([first, last]) => ({ first, last })),
});
const many = Array.from({ length: 65 }, (_, at) => `${at}-${at}`).join();

it.each([
  [{ range: "bytes=90-200, 0-0, 100-" }, partial([90, 99], [0, 0])],
  [{ range: "bytes=-500" }, partial([0, 99])],
  [{ range: "bytes=5-20, 0-9, 0-9" }, partial([0, 20])],
  [{ range: "bytes=100-, -0" }, { status: 416 }],
  [{ range: "bytes=9-0" }, { status: 200 }],
  [{ range: "lines=0-9" }, { status: 200 }],
  [{ range: `bytes=${many}` }, { status: 200 }],
  [{ range: "bytes=0-9", "if-range": '"a"' }, partial([0, 9])],
  [{ range: "bytes=0-9", "if-range": DAY }, partial([0, 9])],
  [{ range: "bytes=0-9", "if-range": 'W/"a"' }, { status: 200 }],
  [{ range: "bytes=0-9", "if-range": EARLIER }, { status: 200 }],
  [{ range: "bytes=0-9", "if-range": "" }, { status: 200 }],
])("resolveRange of %j", (headers, expected) => {
  expect(fields.resolveRange({ method: "GET", headers }, resource)).toEqual(expected);
});

it("resolveRange serves 64 ranges, and everything for 65", () => {
  const ranges = Array.from({ length: 65 }, (_, at) => ({ first: 2 * at, last: 2 * at }));
  const resolve = (asked) => {
    const range = `bytes=${asked.map(({ first, last }) => `${first}-${last}`)}`;
    return fields.resolveRange({ headers: { range } }, { size: 1000 });
  };
  expect(resolve(ranges.slice(1))).toEqual({ status: 206, ranges: ranges.slice(1) });
  expect(resolve(ranges)).toEqual({ status: 200 });
});

it("resolveRange minds the method and the size", () => {
  const headers = { range: "bytes=-1" };
  expect(fields.resolveRange({ method: "POST", headers }, resource).status).toBe(200);
  expect(fields.resolveRange({ headers }, { size: 0 }).status).toBe(200);
  expect(() => fields.resolveRange({ headers }, { size: -1 })).toThrow(RangeError);
});

it.each([
  [`a=1; Expires=${DAY}, b=2`, [`a=1; Expires=${DAY}`, "b=2"]],
  ["a=1,b=2", ["a=1", "b=2"]],
  ["a=x,y=z, b=2", ["a=x,y=z", "b=2"]],
  [null, []],
])("splitSetCookie(%j)", (joined, lines) => {
  expect(fields.splitSetCookie(joined)).toEqual(lines);
});

it.each([
  ["..\\..\\etc/pass\r\nwd", "passwd"],
  ["..", "file"],
  [null, "file"],
  ["NUL.txt", "_NUL.txt"],
  ["c:a.txt. ", "c_a.txt"],
  ["a\u202egpj.exe", "agpj.exe"],
  [`${"é".repeat(200)}.txt`, `${"é".repeat(125)}.txt`],
])("safeFilename(%j)", (name, safe) => {
  expect(fields.safeFilename(name)).toBe(safe);
});

it("encodes and decodes Basic credentials", () => {
  expect(fields.encodeBasic("test", "123£")).toBe("dGVzdDoxMjPCow==");
  expect(fields.decodeBasic(fields.encodeBasic("é", "a:b"))).toEqual({
    user: "é",
    password: "a:b",
  });
  expect(fields.decodeBasic(btoa("\xe9:"))).toEqual({ user: "é", password: "" });
  for (const token of ["!", btoa("a"), btoa("a:\n")])
    expect(parseErrorOf(() => fields.decodeBasic(token)).code).toBe("invalid-field");
  expect(() => fields.encodeBasic("a:b", "")).toThrow(TypeError);
  expect(() => fields.encodeBasic("a", "\n")).toThrow(TypeError);
});
