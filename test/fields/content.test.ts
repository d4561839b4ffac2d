import { expect, it } from "vitest";
import { contentDisposition } from "../../src/fields/index";
import { describeFields } from "./examples";

const media = (type: string, params = {}) => ({ type, params });
const file = (filename: string) => ({ type: "attachment", filename, params: { filename } });

describeFields("contentType", {
  valid: [
    ["text/html", media("text/html")],
    [
      'Text/HTML;Charset="UTF-8";',
      media("text/html", { charset: "UTF-8" }),
      "text/html; charset=UTF-8",
    ],
    ['a/b; x="1;\\"2\\""; y=""', media("a/b", { x: '1;"2"', y: "" })],
    ["a/b; x=1; X=2", media("a/b", { x: "1" }), "a/b; x=1"],
    [
      "a/b; boundary=x; boundary*=UTF-8''y",
      media("a/b", { boundary: "x", "boundary*": "UTF-8''y" }),
    ],
  ],
  tolerated: [
    [
      "a/b; type=text/html; boundary=--=_a:b",
      media("a/b", { type: "text/html", boundary: "--=_a:b" }),
    ],
    ["a/b; junk; x = 1", media("a/b", { x: "1" })],
    ['a/b; x="open', media("a/b", { x: "open" })],
  ],
  refused: ["", "text", "text/", "/html", "a/b c/d", "a/b, c/d"],
  unwritable: [
    media("a"),
    media("a/b; x=1"),
    media("a/b", { x: "1\r\nY: 2" }),
    media("a/b", { "x=1;y": "2" }),
    media("a/b", { x: "1", X: "2" }),
  ],
});

describeFields("contentDisposition", {
  valid: [
    ["INLINE", media("inline"), "inline"],
    ['attachment; filename="a b.txt"', file("a b.txt")],
    ["attachment; filename=\"resume\"; filename*=UTF-8''r%C3%A9sum%C3%A9", file("résumé")],
    [
      'attachment; filename="caf\xc3\xa9"',
      file("café"),
      "attachment; filename=\"cafe\"; filename*=UTF-8''caf%C3%A9",
    ],
  ],
  tolerated: [
    ["attachment; filename=two words.pdf", file("two words.pdf")],
    ["attachment; filename=a; filename=b", file("a")],
    ["attachment; filename*=broken; filename=a;", file("a")],
    ['filename="a.pdf"', file("a.pdf")],
    ["; filename=a", file("a")],
    ["FileName = a; filename=b", file("a")],
    ["filename*=UTF-8''%C3%A9", file("é")],
    ["name=a; filename=b", { ...file("b"), params: { name: "a", filename: "b" } }],
    ["attachment; filename*=UTF-8''a'b", file("a'b")],
    ["attachment; filename*=UTF-8'1'a", file("a")],
    ["attachment; filename=a; filename*=UTF-8''%C3", file("a")],
  ],
  refused: [
    ...["", ";", "=a", "filename=", "; inline", "a/b"],
    ...["filename=a, filename=b", "filename*=UTF-8''a, filename*=UTF-8''b"],
    ...['inline; filename="a", filename="b"', "filename=a, inline"],
  ],
  unwritable: [{ type: "a; b=c" }, media("inline", { name: "\n" })],
});

it.each([
  ["filename=good; filename*=x-unknown''%A4%FF", "good"],
  ["filename*=x-unknown''other; filename=good", "good"],
  ["filename=good; filename*=us-ascii''%A4", "good"],
  ["filename=good; filename*=Shift_JIS''%82", "good"],
  ["filename=plain; filename*=ISO-8859-1''%A3", "£"],
  ["filename=plain; filename*=utf8''%EF%BF%BD", "\ufffd"],
  ["filename*=x-unknown''%C3%A9", "é"],
])("a guessed filename* counts only if there is no other: %s", (params, filename) => {
  expect(contentDisposition.parse(`attachment; ${params}`)).toEqual(file(filename));
});

it("a filename of null is absent", () => {
  expect(contentDisposition.format({ type: "inline", filename: null })).toBe("inline");
});

describeFields("contentLength", {
  valid: [
    ["0", 0],
    ["007", 7, "7"],
    ["9007199254740991", 2 ** 53 - 1],
  ],
  refused: ["", "-1", "+1", "1.0", "0x10", "1e3", "1 2", "1, 2", "9007199254740992"],
  unwritable: [-1, 1.5, Number.NaN, "1"],
});

describeFields("contentMd5", {
  valid: [["AAAAAAAAAAAAAAAAAAAAAA==", new Uint8Array(16)]],
  tolerated: [["AAAAAAAAAAAAAAAAAAAAAA", new Uint8Array(16)]],
  refused: ["", "AAAA", "d41d8cd98f00b204e9800998ecf8427e"],
  unwritable: [new Uint8Array(15), "0123456789abcdef"],
});

describeFields("contentLanguage", {
  valid: [["en-US, zh-Hant-TW", ["en-US", "zh-Hant-TW"]]],
  tolerated: [["en_US", ["en_US"]]],
  unwritable: [["en, fr"], ["abcdefghi"]],
});

describeFields("range", {
  valid: [
    [
      "bytes=0-9, 20-, -5",
      { unit: "bytes", ranges: [{ first: 0, last: 9 }, { first: 20 }, { suffix: 5 }] },
    ],
    ["Lines=1-1,,", { unit: "lines", ranges: [{ first: 1, last: 1 }] }, "lines=1-1"],
  ],
  tolerated: [["bytes = 0 - 9", { unit: "bytes", ranges: [{ first: 0, last: 9 }] }]],
  refused: ["bytes=", "bytes=-", "bytes=9-0", "bytes=0-9, x", "0-9"],
  unwritable: [
    { unit: "bytes", ranges: [] },
    { unit: "bytes", ranges: [{ first: 2, last: 1 }] },
  ],
});

describeFields("contentRange", {
  valid: [
    ["bytes 0-9/10", { unit: "bytes", first: 0, last: 9, size: 10 }],
    ["bytes 0-9/*", { unit: "bytes", first: 0, last: 9 }],
    ["bytes */10", { unit: "bytes", size: 10 }],
  ],
  tolerated: [["bytes=0-9/10", { unit: "bytes", first: 0, last: 9, size: 10 }]],
  refused: ["bytes */*", "bytes 0-9/9", "bytes 9-0/10", "bytes 0-9"],
  unwritable: [{ unit: "bytes" }, { unit: "bytes", first: 1, size: 5 }],
});

describeFields("accept", {
  valid: [
    ["", []],
    [
      'text/html, a/*; x="1,2";q=0.5',
      [
        { ...media("text/html"), q: 1 },
        { ...media("a/*", { x: "1,2" }), q: 0.5 },
      ],
    ],
  ],
  tolerated: [
    ["*; q=.2", [{ ...media("*/*"), q: 0.2 }]],
    ["junk, a/b;q=x, c/d;q=0;v=1", [{ ...media("c/d", { v: "1" }), q: 0 }]],
  ],
  unwritable: [[{ type: "a/b", q: 2 }], [media("a/b", { q: "0" })], [media("a/b, c/d")]],
});

describeFields("acceptCharset acceptEncoding acceptLanguage te", {
  valid: [
    [
      "a, *;q=0.001",
      [
        { value: "a", q: 1 },
        { value: "*", q: 0.001 },
      ],
    ],
    ["a ; Q=1.000", [{ value: "a", q: 1 }], "a"],
  ],
  tolerated: [
    ["a;q=7", [{ value: "a", q: 1 }]],
    ["a b, c;q=0.1234", [{ value: "c", q: 0.1234 }]],
  ],
  unwritable: [[{ value: "a;q=0" }], [{ value: "a, b" }], [{ value: "a", q: -1 }]],
});

describeFields("acceptLanguage", { valid: [["en-US", [{ value: "en-US", q: 1 }]]] });
describeFields("te", {
  valid: [["GZIP;X=1;q=0.5", [{ value: "gzip;x=1", q: 0.5 }], "gzip;x=1;q=0.5"]],
});
