import { DAY, day, describeFields } from "./examples";

const strong = (tag: string) => ({ tag, weak: false });

describeFields("cacheControl", {
  valid: [
    ["", {}],
    ["public, max-age=60, max-stale", { public: true, maxAge: 60, maxStale: true }],
    ['No-Cache="A, B"', { noCache: ["a", "b"] }, 'no-cache="a, b"'],
    ['max-age="1", max-age=2', { maxAge: 1 }, "max-age=1"],
    ['private="a", private', { private: true }, "private"],
    ["s-maxage=99999999999", { sMaxAge: 2 ** 31 }, "s-maxage=2147483648"],
    ['a, b="c, d"', { extensions: { a: true, b: "c, d" } }],
  ],
  tolerated: [
    ["max-age=-1", { maxAge: 0 }],
    ["max-age = 1.5; private", { maxAge: 1, private: true }],
    ["no-store\tprivate", { noStore: true, private: true }],
    ["max-age=soon; no-store", { noStore: true }],
    ['private="a, no-store', { private: true, noStore: true }],
  ],
  unwritable: [
    { maxAge: -1 },
    { maxAge: true },
    { maxage: 1 },
    { private: ['a"'] },
    { extensions: { Public: true } },
  ],
});

describeFields("date lastModified ifModifiedSince ifUnmodifiedSince expires retryAfter ifRange", {
  valid: [
    [DAY, day],
    ["Tuesday, 11-Jul-00 18:23:51 GMT", day, DAY],
    ["Tue Jul 11 18:23:51 2000", day, DAY],
  ],
  tolerated: [
    ["11 july 2000 18:23:51 UTC", day],
    ["Tue, 11-Jul-2000 18:23:51 GMT", day],
    ["Tue, 11 Jul 2000 20:53:51 +0230", day],
  ],
  unwritable: [new Date(Number.NaN), new Date("+010000-01-01"), DAY],
});

describeFields("date lastModified ifModifiedSince ifUnmodifiedSince", {
  tolerated: [[`${DAY}; length=12`, day]],
  refused: [
    "",
    "2000",
    "Thu, 31 Feb 2000 18:23:51 GMT",
    "Tue, 11 Jul 2000 24:00:00 GMT",
    "Tue, 11 Jul 2000 18:23:51 EST",
    `${DAY}, ${DAY}`,
  ],
});

describeFields("expires", {
  tolerated: [
    ["0", new Date(0)],
    ["", new Date(0)],
    [`${DAY} junk`, new Date(0)],
    [`${DAY}, 0`, day],
  ],
});

describeFields("age retryAfter maxForwards", {
  valid: [
    ["0", 0],
    ["120", 120],
  ],
  refused: ["", "-1", "1.5", "1s"],
  unwritable: [-1, 0.5],
});

describeFields("age", {
  valid: [["99999999999", 2 ** 31, "2147483648"]],
  tolerated: [["1, 2", 1]],
});

describeFields("etag ifRange", {
  valid: [
    ['"a,b\\"', strong("a,b\\")],
    ['W/""', { tag: "", weak: true }],
  ],
  tolerated: [
    ["a/b+c", { ...strong("a/b+c"), unquoted: true }],
    ['w/"a"', { tag: "a", weak: true }],
    ['"a b"', strong("a b")],
  ],
  refused: ["", "W/", '"a", "b"', '"a\0"'],
  unwritable: [
    strong('a"'),
    strong("a b"),
    { tag: "a\r\nb", unquoted: true },
    { tag: '"a"', unquoted: true },
  ],
});

describeFields("ifRange", { unwritable: [{ tag: DAY, unquoted: true }] });

describeFields("ifMatch ifNoneMatch", {
  valid: [
    ["*", "*"],
    ['"*"', [strong("*")]],
    ['"a,b", W/"c"', [strong("a,b"), { tag: "c", weak: true }]],
  ],
  tolerated: [
    ["*, *", "*"],
    ['*, "a"', [strong("a")]],
    ['a, "b"', [{ ...strong("a"), unquoted: true }, strong("b")]],
  ],
  unwritable: ['"a"', [{ tag: "*", unquoted: true }], [{ tag: "a, b", unquoted: true }]],
});

describeFields("warning", {
  valid: [
    [
      `110 c.test:80 "a, \\"b\\"" "${DAY}"`,
      [{ code: 110, agent: "c.test:80", text: 'a, "b"', date: day }],
    ],
    [
      '199 - "a", 299 [::1] ""',
      [
        { code: 199, text: "a" },
        { code: 299, agent: "[::1]", text: "" },
      ],
    ],
  ],
  tolerated: [
    ["112 Disconnected Operation", [{ code: 112, text: "Disconnected Operation" }]],
    ['1 - "a"', []],
  ],
  unwritable: [[], [{ code: 1000, text: "" }], [{ code: 110, agent: "a b", text: "" }]],
});
