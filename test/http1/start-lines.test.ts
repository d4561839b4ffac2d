import { expect, it } from "vitest";
import type { Leniency } from "../../src/index";
import { head } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";
import { headOf, parsers, startOf } from "../support/heads";

type MessageKind = "request" | "response";

const deviations: [Leniency, MessageKind, line: string, offset: number, read: object][] = [
  ["invalid-target", "request", "GET /my page HTTP/1.1", 7, { target: "/my page" }],
  ["invalid-target", "request", "GET /caf\xe9 HTTP/1.1", 8, { target: "/caf\xe9" }],
  ["invalid-version", "request", "GET / HTTP/1.2", 6, { version: "1.2" }],
  ["invalid-version", "response", "HTTP/2 301 ", 0, { version: "2", status: 301, reason: "" }],
  ["extra-space", "request", "GET  /x  HTTP/1.1", 4, { method: "GET", target: "/x" }],
  ["extra-space", "request", "GET /x  HTTP/1.1", 7, { target: "/x", version: "1.1" }],
  ["extra-space", "response", "HTTP/1.1  200 OK", 9, { status: 200, reason: "OK" }],
  ["invalid-value", "response", "HTTP/1.1 200 O\x01K", 14, { reason: "O\x01K" }],
  ["invalid-value", "response", "HTTP/1.1 200 a\0b\rc", 14, { reason: "a b c" }],
  ["bare-lf", "request", "GET / HTTP/1.1\nB: 2", 14, { version: "1.1" }],
  ["bare-lf", "response", "HTTP/1.1 200 OK\nB: 2", 15, { reason: "OK" }],
];

const hopeless: Record<MessageKind, string[]> = {
  request: ["GET", "GET /", "GET HTTP/1.1", "G(T / HTTP/1.1", "GET / FTP", "\x16\x03\x01\0"],
  response: ["HTTP/1.1", "HTTP/1.1 20 OK", "HTTP/1.1 2000", "HTTP/1.1 2x0 OK", "HTTP/1.1 200OK"],
};

describeEngines("start lines", (engine) => {
  it.each([
    ["POST", "/a%20b/*?c=d+e", "1.1"],
    ["OPTIONS", "*", "1.0"],
    ["CONNECT", "example.com:443", "1.1"],
    ["BASELINE-CONTROL", "http://[::1]:8080/p", "1.1"],
    ["get", "/HTTP/1.0", "1.1"],
  ])("reads the request %s %s", (method, target, version) => {
    const request = parsers.request(head(`${method} ${target} HTTP/${version}`), { engine });
    expect(request).toMatchObject({ method, target, version, warnings: [] });
  });

  it.each([
    ["HTTP/1.1 200 OK", "1.1", 200, "OK"],
    ["HTTP/1.0 404 Non \xe8\tqui", "1.0", 404, "Non \xe8\tqui"],
    ["HTTP/1.1 204 ", "1.1", 204, ""],
    ["HTTP/1.1 999", "1.1", 999, ""],
    ["HTTP/1.1 200  OK", "1.1", 200, " OK"],
  ])("reads the status line %j", (line, version, status, reason) => {
    const response = parsers.response(head(line), { engine });
    expect(response).toMatchObject({ version, status, reason, warnings: [] });
  });

  it.each(deviations)(
    "%s in the %s %j is an error, or a warning",
    (code, kind, line, offset, read) => {
      const parse = parsers[kind];
      const input = head(line, "A: 1");
      expect(parseErrorOf(() => parse(input, { engine }))).toMatchObject({ code, offset });
      const heard: unknown[] = [];
      const message = parse(input, { engine, lenient: [code], onWarning: (w) => heard.push(w) });
      expect(message).toMatchObject({ ...read, warnings: [{ code, offset }] });
      expect(message.headers.get("a")).toBe("1");
      expect(heard).toEqual(message.warnings);
    },
  );

  it.each([" / HTTP/1.1", "GET  HTTP/1.1", "Host: x"])("finds no request line in %j", (line) => {
    const read = () => parsers.request(head(line, "GET / HTTP/1.1"), { engine });
    expect(parseErrorOf(read).code).toBe("invalid-start-line");
    expect(parseErrorOf(() => parsers.request(head(line), { engine })).code).toBe(
      "invalid-start-line",
    );
  });

  it.each([
    ["request", " / HTTP/1.1", 0, /has " " where its method should be,/],
    ["request", "G / x", 4, /does not end in an HTTP version/],
    ["request", "GET / HTTP/1.1 ", 15, /ends in a space/],
    ["request", "GET HTTP/1.1", 12, /lacks a target/],
    ["request", "GET\r/ HTTP/1.1", 3, /lacks a target/],
    ["request", "\rGET / HTTP/1.1", 0, /where its method should be,/],
    ["request", "\x16\x03", 0, /TLS/],
    ["request", "G\x16", 1, /where its method should be, on/],
    ["request", "(", 0, /where its method should be, on/],
    ["response", "HTTP/x 200 OK", 0, /malformed version/],
    ["response", "HTTP/1.1 20 OK", 9, /three digits/],
    ["response", "HTTP 200 OK", 4, /does not start with/],
  ])("says where and why the %s %j is malformed", (kind, line, offset, problem) => {
    const error = parseErrorOf(() => parsers[kind](head(line), { engine }));
    expect(error).toMatchObject({ code: "invalid-start-line", offset });
    expect(error.message).toMatch(problem);
  });

  it("never keeps a control byte that starts a target", () => {
    const read = () => parsers.request(head("GET \x01/ HTTP/1.1"), { engine, lenient: true });
    expect(parseErrorOf(read)).toMatchObject({ code: "invalid-target", offset: 4 });
  });

  it.each(["\0", "\t", "\r", "\x1b", "\x7f"])("never keeps %j in a target", (control) => {
    const read = () =>
      parsers.request(head(`GET /a${control}b HTTP/1.1`), { engine, lenient: true });
    expect(parseErrorOf(read)).toMatchObject({ code: "invalid-target", offset: 6 });
  });

  for (const kind of ["request", "response"] as const) {
    const parse = parsers[kind];
    const otherKindsLine = startOf[kind === "request" ? "response" : "request"].trimEnd();

    it.each([...hopeless[kind], otherKindsLine])(`never takes %j for a ${kind}`, (line) => {
      const error = parseErrorOf(() => parse(head(line), { engine, lenient: true }));
      expect(error.code).toBe("invalid-start-line");
    });

    it(`skips empty lines before a ${kind}, and counts them in offsets`, () => {
      const input = `\r\n\r\n${headOf(kind, "A : 1")}`;
      expect(parse(input, { engine, lenient: true })).toMatchObject({
        bodyOffset: input.length,
        warnings: [{ code: "space-before-colon", offset: input.indexOf(" :") }],
      });
    });

    it(`calls every prefix of a ${kind} incomplete`, () => {
      const input = headOf(kind, "Name: value", "B: 2");
      for (let offset = 0; offset < input.length; offset++) {
        const error = parseErrorOf(() => parse(input.slice(0, offset), { engine }));
        expect(error).toMatchObject({ code: "incomplete", offset });
      }
    });

    it.each(["A: 1", "A: 1\r\n", "A: 1\r\n\r"])(`ends a ${kind} at %j when asked`, (rest) => {
      const input = startOf[kind] + rest;
      const { headers, ...message } = parse(input, { engine, lenient: ["incomplete"] });
      expect([...headers]).toEqual([["A", "1"]]);
      expect(message.bodyOffset).toBe(input.length);
      expect(message.warnings).toMatchObject([{ code: "incomplete", offset: input.length }]);
    });
  }
});
