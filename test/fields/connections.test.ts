import { expect, it } from "vitest";
import { altSvc, secWebSocketExtensions, xForwardedFor } from "../../src/fields/index";
import { describeFields } from "./examples";

describeFields("xForwardedFor", {
  valid: [
    [
      "1.2.3.4:80, [::1]:80, ::FFFF:1.2.3.4, unknown",
      ["1.2.3.4:80", "[::1]:80", "::FFFF:1.2.3.4", "unknown"],
    ],
  ],
  tolerated: [
    ['"a, 1.2.3.4, b", 5.6.7.8', ['"a', "1.2.3.4", 'b"', "5.6.7.8"]],
    ['\0", 1.2.3.4, "', ["1.2.3.4", '"']],
    ...["1.2.3.256", "1.2.3", "1", "1.2.3.4:65536", "1::2::3", "a.test"].map(
      (text) => [text, [text]] as [string, unknown],
    ),
  ],
  unwritable: [["1.2.3.4, 5.6.7.8"], [""], [" a"], ["a\r\nB: 1"], [], "1.2.3.4"],
});

it("appends to any X-Forwarded-For that it reads", () => {
  const entries = xForwardedFor.parse('"a b, <c>');
  expect(xForwardedFor.format([...entries, "::1"])).toBe('"a b, <c>, ::1');
});

describeFields("secWebSocketProtocol", {
  valid: [["MQTT, graphql-ws", ["MQTT", "graphql-ws"]]],
  tolerated: [
    ["a/b, chat", ["chat"]],
    ["", []],
  ],
  unwritable: [["a, b"], ["a b"], []],
});

describeFields("secWebSocketExtensions", {
  valid: [
    [
      "a; bits=10; flag, a",
      [
        { name: "a", params: { bits: "10", flag: true } },
        { name: "a", params: {} },
      ],
    ],
    ['a ; Bits = "10"', [{ name: "a", params: { bits: "10" } }], "a; bits=10"],
  ],
  tolerated: [
    ['a; b="c d", e;', [{ name: "e", params: {} }]],
    ['a; b=""', [{ name: "a", params: { b: true } }]],
    ["a; b=1; b=2", [{ name: "a", params: { b: "1" } }]],
  ],
  unwritable: [
    [{ name: "a; b" }],
    [{ name: "a", params: { b: "1; c" } }],
    [{ name: "a", params: { "b, c": true } }],
    [],
  ],
});

it("writes an extension's numbers, and leaves out what is false", () => {
  const params = { bits: 10, off: false, unset: undefined };
  expect(secWebSocketExtensions.format([{ name: "a", params }])).toBe("a; bits=10");
});

const h3 = { protocol: "h3", port: 443 };

describeFields("altSvc", {
  valid: [
    ["clear", "clear"],
    [
      'h2="[::1]:80"; ma=0; persist=1; v="46,43", h3=":443"',
      [
        {
          protocol: "h2",
          host: "[::1]",
          port: 80,
          maxAge: 0,
          persist: true,
          extensions: { v: "46,43" },
        },
        h3,
      ],
    ],
    ['w%3Dx%3Ay#z%25=":1"', [{ protocol: "w=x:y#z%", port: 1 }]],
    [
      'h3="A.test:443";ma="60";persist=2',
      [{ ...h3, host: "a.test", maxAge: 60 }],
      'h3="a.test:443"; ma=60',
    ],
    ['clear=":1"', [{ protocol: "clear", port: 1 }]],
  ],
  tolerated: [
    ['h3=":443", clear', "clear"],
    ["h3 = :443;", [h3]],
    ['a="b", c=":65536", d=":1"; ma=soon, Clear, h3=":443"', [h3]],
  ],
  unwritable: [
    ...[
      { host: 'a:1", h2="b' },
      { host: "::1" },
      { port: 65_536 },
      { port: undefined },
      { protocol: "" },
      { protocol: "日" },
      { maxAge: -1 },
      { extensions: { MA: "1" } },
    ].map((change) => [{ ...h3, ...change }]),
    [],
  ],
});

it("forgets the alternatives of every line at a clear", () => {
  expect(altSvc.read({ "alt-svc": ["clear", 'h3=":443"'] })).toBe("clear");
});

describeFields("keepAlive", {
  valid: [
    ['Max="9", timeout=0, timeout=7', { timeout: 0, max: 9 }, "timeout=0, max=9"],
    ['a, b="c d"', { extensions: { a: true, b: "c d" } }],
    ["", {}],
  ],
  tolerated: [
    ["300", { timeout: 300 }],
    ["timeout = 5; max=9", { timeout: 5, max: 9 }],
    ["timeout=soon, max=9, 1", { max: 9 }],
  ],
  unwritable: [
    { timeout: 1.5 },
    { max: "1, a" },
    { extensions: { timeout: "1" } },
    { extensions: { 300: true } },
  ],
});
