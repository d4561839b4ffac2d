import { expect, it } from "vitest";
import { prefer } from "../../src/fields/index";
import { describeFields } from "./examples";

describeFields("prefer", {
  valid: [
    [
      'return=Minimal; a="b, c"; d',
      { return: { value: "Minimal", params: { a: "b, c", d: true } } },
    ],
    ["Wait = 10;, wait=20", { wait: { value: "10", params: {} } }, "wait=10"],
    ['a=""; b=""', { a: { params: { b: true } } }, "a; b"],
    ["__proto__=a", { ["__proto__"]: { value: "a", params: {} } }],
  ],
  tolerated: [
    ["timezone=Europe/Paris", { timezone: { value: "Europe/Paris", params: {} } }],
    ['=a, b="c, d', { d: { params: {} } }],
  ],
  unwritable: [
    {},
    { "a, b": {} },
    { a: {}, A: {} },
    { return: "minimal" },
    { a: { value: "\n" } },
    [{}],
  ],
});

it("writes a preference's number", () => {
  expect(prefer.format({ wait: { value: 0 }, "respond-async": {}, a: undefined })).toBe(
    "wait=0, respond-async",
  );
});

describeFields("serverTiming", {
  valid: [
    [
      'miss, DB;dur=0;desc="a, \\"b\\""',
      [{ name: "miss" }, { name: "DB", duration: 0, description: 'a, "b"' }],
    ],
    [
      'a ; DUR = "1.5" ; dur=2; x=y',
      [{ name: "a", duration: 1.5, extensions: { x: "y" } }],
      "a;dur=1.5;x=y",
    ],
    ["a;dur=12ms, a;dur=soon", [{ name: "a", duration: 12 }, { name: "a" }], "a;dur=12, a"],
    ["a;dur=1e-7", [{ name: "a", duration: 1e-7 }]],
    ["", []],
  ],
  tolerated: [
    ["a;desc=Main query;dur;, =", [{ name: "a", description: "Main query" }]],
    ["db=53, total time;dur=5", [{ name: "db" }, { name: "total", duration: 5 }]],
  ],
  unwritable: [
    [{ name: "a;dur=1" }],
    [{ name: "a", duration: Number.NaN }],
    [{ name: "a", duration: "1" }],
    [{ name: "a", description: "b\r\n" }],
    [{ name: "a", extensions: { dur: "1" } }],
  ],
});
