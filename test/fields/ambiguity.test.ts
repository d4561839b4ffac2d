import { expect, it } from "vitest";
import * as fields from "../../src/fields/index";
import { DAY, day, describeFields, FIELDS } from "./examples";

const joined = (name, ...lines) => new Headers(lines.map((line) => [name, line]));

describeFields("contentType", {
  refused: ["a/b; x=1, text/html", 'a/b; x="1", c/d', "a/b;charset=utf-8,text/plain"],
  tolerated: [["a/b; x=1,2", { type: "a/b", params: { x: "1,2" } }]],
});

describeFields("contentDisposition", {
  tolerated: [
    [
      'inline; filename="a"b.exe"',
      { type: "inline", filename: 'a"b.exe', params: { filename: 'a"b.exe' } },
    ],
  ],
  refused: ["attachment; filename=a, attachment; filename=b"],
  valid: ["filename*max-age", "filename**"].map((name) => [
    `inline; filename="a"; ${name}=x`,
    { type: "inline", filename: "a", params: { filename: "a", [name]: "x" } },
  ]),
  unwritable: ["Filename*", "filename*0", "filename*1*", "filename*0x"].map((name) => ({
    type: "inline",
    filename: "a.txt",
    params: { [name]: "UTF-8''b.exe" },
  })),
});

describeFields("accept", {
  tolerated: [['a/b;x="open, c/d;y="1"', [{ type: "c/d", params: { y: "1" }, q: 1 }]]],
});

describeFields("acceptLanguage", {
  tolerated: [
    [
      "en;q=0,8,de",
      [
        { value: "en", q: 0.8 },
        { value: "de", q: 1 },
      ],
    ],
  ],
});

describeFields("te", { valid: [["a;x = 1", [{ value: "a;x=1", q: 1 }], "a;x=1"]] });

describeFields("vary", { tolerated: [["Accept Cookie;Origin", ["accept", "cookie", "origin"]]] });

describeFields("setCookie", { tolerated: [["a=1; Domain=.", { name: "a", value: "1" }]] });

it("a second type hides behind no parameter", () => {
  expect(fields.matchMediaType("application/json", "application/json; a=b, text/html")).toBe(false);
});

it("equal lines count once although Headers have joined them", () => {
  expect(fields.date.read(joined("Date", DAY, DAY, DAY))).toEqual(day);
  expect(fields.etag.read(joined("ETag", '"a"', '"a"'))).toEqual({ tag: "a", weak: false });
  expect(fields.etag.tryRead(joined("ETag", '"a"', '"b"'))).toBeUndefined();
});

it.each([
  ["contentType", "a/b; x=1"],
  ["range", "bytes=0-1, 3-4, 6-7, 9-"],
  ["authorization", "Digest a=1, b=2, c=3, d=4"],
  ["userAgent", "a (b, c) d (e, f, g)"],
])("a doubled %s counts once, however many commas it holds", (name, value) => {
  const field = FIELDS[name];
  for (const line of [`${value}, ${value}`, `${value},${value},${value}`])
    expect(field.read({ [field.name]: line })).toEqual(field.parse(value));
});

it.each(["location", "referer", "contentLocation"])("one line of %s is not two", (name) => {
  const field = FIELDS[name];
  for (const uri of ["/x, /x", "/x,/x"]) expect(field.read({ [field.name]: uri })).toBe(uri);
  expect(field.read({ [field.name]: ["/x", "/x"] })).toBe("/x");
});

it.each([
  ["a/b, a/b", true],
  ["a/b; x=1,a/b; x=1", true],
  ["a/b, c/d", false],
  ["a/b, a/b, c/d", false],
])("matchMediaType of the joined lines %j is %j", (value, expected) => {
  expect(fields.matchMediaType("a/b", value)).toBe(expected);
});
