import fc from "fast-check";
import { expect, it } from "vitest";
import { formatRequest, formatResponse, HeaderMap, parseRequest } from "../../src/index";
import { fromBytes, head, toBytes } from "../support/bytes";
import { describeEngines } from "../support/engines";

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** The line for a field, by the rules alone, or undefined if it has none. */
function naiveLine(name, given) {
  const value = given.replace(/^[ \t]+|[ \t]+$/g, "");
  if (!TOKEN.test(name) || /[\0-\x08\n-\x1f\x7f]/.test(value)) return undefined;
  const isText = /[^\0-\xff]/.test(value);
  return `${name}: ${isText ? fromBytes(new TextEncoder().encode(value)) : value}`;
}

function written(headers) {
  try {
    return fromBytes(formatResponse({ status: 200, reason: "OK", headers }));
  } catch (error) {
    expect(error).toBeInstanceOf(TypeError);
    return undefined;
  }
}

it("writes or refuses each character in a name and a value, in every shape of fields", () => {
  const codes = [...Array(256).keys(), 0x100, 0x10a, 0x10d, 0x13a, 0x161, 0x2028, 0xd800];
  for (const char of codes.map((code) => String.fromCharCode(code))) {
    for (const [name, value] of [
      [`a${char}`, "v"],
      ["a", char],
      ["a", `${char}v`],
      ["a", `v${char}v`],
      ["a", `v${char}`],
      ["a", char.padEnd(50, "v")],
      ["a", `${char}v`.padStart(50, "v")],
      ["a", char.padStart(50, "v")],
    ]) {
      const line = naiveLine(name, value);
      const expected = line && head("HTTP/1.1 200 OK", line);
      const shapes = [{ [name]: value }, { [name]: [value] }, [[name, value]], [name, value]];
      expect(shapes.map(written)).toEqual(shapes.map(() => expected));
    }
  }
});

it.each([{ "": "v" }, { a: null }, { a: {} }, { a: [["v"]] }, [[1, "v"]], null, "a"])(
  "refuses the fields %j",
  (headers) => expect(written(headers)).toBeUndefined(),
);

it("leaves out pseudo-headers, and sees framing fields through the space around them", () => {
  expect(written({ ":status": 200, "content-length": [" 2", 2], a: undefined })).toBe(
    head("HTTP/1.1 200 OK", "Content-Length: 2"),
  );
});

it("writes heads of any size, each into a buffer of its own", () => {
  const values = [0, 39, 40, 16_350, 16_384, 100_000].map((length) => "\xe9".repeat(length));
  const results = values.flatMap((a) =>
    [{ a, b: a }, new HeaderMap({ a, b: a })].map((headers) => ({
      bytes: formatResponse({ status: 200, headers }),
      expected: head("HTTP/1.1 200 ", `a: ${a}`, `b: ${a}`),
    })),
  );
  for (const { bytes, expected } of results) {
    expect(fromBytes(bytes)).toBe(expected);
    expect(bytes.buffer.byteLength).toBe(expected.length);
  }
});

it("is not disturbed by a getter that writes another head", () => {
  const headers = {
    a: "1",
    get b() {
      return formatResponse({ status: 404, headers: { other: "head" } }).length;
    },
  };
  expect(written(headers)).toBe(head("HTTP/1.1 200 OK", "a: 1", "b: 30"));
});

it("checks every line of a mime map's codings, although get gives only the first", () => {
  const codings = { "Transfer-Encoding": ["chunked", "gzip, chunked"] };
  const headers = new HeaderMap(codings, { dialect: "mime" });
  expect(() => formatResponse({ status: 200, headers })).toThrow(/never have it twice/);
});

describeEngines("an edited head", (engine) => {
  const name = fc.constantFrom("A", "a", "Via", "Cookie");
  const edit = fc.tuple(
    fc.constantFrom("set", "append", "prepend", "delete"),
    name,
    fc.constantFrom("", " 1", "\xe9\t2"),
  );
  const line = fc
    .tuple(name, fc.constantFrom(":", ": 1", ":\t2 ", ": \xff"))
    .map((l) => l.join(""));

  it("is written as its lines stand, also after the scanner has moved on", () => {
    fc.assert(
      fc.property(fc.array(line), fc.array(edit), (lines, edits) => {
        const text = head("GET / HTTP/1.1", "Host: x", ...lines);
        const request = parseRequest(toBytes(text), { engine });
        const copy = new HeaderMap(request.headers);
        for (const [method, name, value] of edits) {
          request.headers[method](name, value);
          copy[method](name, value);
          parseRequest(head("GET /other HTTP/1.1", "A: other"), { engine });
        }
        const expected = `GET / HTTP/1.1\r\n${fromBytes(copy.toBytes())}\r\n`;
        expect(fromBytes(formatRequest(request))).toBe(expected);
      }),
    );
  });
});
