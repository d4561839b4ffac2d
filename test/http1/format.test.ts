import { describe, expect, it } from "vitest";
import {
  formatChunk,
  formatLastChunk,
  formatRequest,
  formatResponse,
  HeaderMap,
  HttpParser,
  parseRequest,
  parseResponse,
  removeHopByHop,
} from "../../src/index";
import { fromBytes, head, lines, toBytes } from "../support/bytes";
import { CHUNKED, ok, post, readPieces, readWithNode } from "../support/connection";
import { describeEngines } from "../support/engines";

const LENGTH = "Content-Length: 2";

describeEngines("forwarding a head", (engine) => {
  function forward(input: string, edit = (_headers: HeaderMap) => {}) {
    const [parse, format] = input.startsWith("HTTP/")
      ? [parseResponse, formatResponse]
      : [parseRequest, formatRequest];
    const parsed = parse(toBytes(input), { engine, lenient: true });
    edit(parsed.headers);
    return fromBytes(format(parsed));
  }

  it.each([
    post("a:b", "A: \t\xe9 \t", "Empty:", "Content-Length: 002"),
    head("GET * HTTP/1.0"),
    post("Content-Length:\t2 "),
    head("HTTP/1.1 103 Early Hints", LENGTH),
    head("HTTP/1.1 204 No Content", LENGTH),
    head("HTTP/1.1 200"),
    head("HTTP/1.1 200 "),
    head("HTTP/1.0 999  caf\xe9\t"),
  ])("keeps the bytes of %j", (input) => expect(forward(input)).toBe(input));

  it("changes only the edited line", () => {
    expect(forward(post("a:1", "b:2", "c:3"), (headers) => headers.set("b", "x"))).toBe(
      post("a:1", "b: x", "c:3"),
    );
  });

  it.each([
    ["POST  /  HTTP/1.1\nHost: x\n\n", post()],
    [`\r\n${post()}`, post()],
    ["HTTP/1.1 200 \n\n", head("HTTP/1.1 200 ")],
    [post("A: b", " c"), post("A: b c")],
    [post("Content-Length : 2"), post(LENGTH)],
    [post("no colon", ": no name", "A: b"), post("A: b")],
    [post("A: b\rc\0d"), post("A: b c d")],
    ["POST / HTTP/1.1\r\nHost: x", post()],
    [post(LENGTH, CHUNKED), post(CHUNKED)],
    [post(LENGTH, LENGTH, CHUNKED), post(CHUNKED)],
    [post(LENGTH, "Content-Length: 2, 2"), post(LENGTH)],
    [post("Transfer-Encoding: identity", LENGTH), post(LENGTH)],
    [post("Transfer-Encoding: identity", "content-length:02"), post("content-length:02")],
    [head("HTTP/1.1 104 X", LENGTH), head("HTTP/1.1 104 X")],
    [ok("Transfer-Encoding: identity", LENGTH), ok(LENGTH)],
    [ok(LENGTH, "Transfer-Encoding: gzip"), ok("Transfer-Encoding: gzip")],
  ])("repairs %j", (input, repaired) => expect(forward(input)).toBe(repaired));

  it.each([
    head("GET / HTTP/1.1"),
    head("GET /a b HTTP/1.1", "Host: x"),
    head("GET /\xe9 HTTP/1.1", "Host: x"),
    head("POST / HTTP/1.0", CHUNKED),
    head("HTTP/2 200"),
    head("HTTP/1.1 200 O\x1bK"),
    head("HTTP/1.0 200 OK", CHUNKED),
    ok(CHUNKED, CHUNKED),
    ok("Transfer-Encoding: chunked, gzip, Chunked"),
    post("Host: y"),
    post("a b: c"),
    post("A: \x1b"),
    post(LENGTH, "Content-Length: 3"),
    post("Transfer-Encoding: chunked, gzip"),
  ])("refuses %j", (input) => expect(() => forward(input)).toThrow(TypeError));

  it("writes a reason that was given to a head that had none", () => {
    const parsed = parseResponse(head("HTTP/1.1 200"), { engine });
    expect(fromBytes(formatResponse({ ...parsed, reason: "OK" }))).toBe(ok());
  });

  it("keeps the coding that framed a response, even if it is identity", () => {
    const input = ok("Transfer-Encoding: identity", LENGTH);
    const parser = new HttpParser("response", { engine, lenient: ["conflicting-framing"] });
    parser.write(input);
    const event = parser.next();
    expect(event.framing).toBe("close");
    expect(fromBytes(formatResponse(event.head))).toBe(ok("Transfer-Encoding: identity"));
  });

  it("leaves the caller's fields as they were", () => {
    const parsed = parseRequest(post(LENGTH, CHUNKED), { engine });
    formatRequest(parsed);
    expect(parsed.headers.get("content-length")).toBe("2");
  });

  it.each([
    [post("Content-Length:\t2 "), "hi"],
    [post("Transfer-Encoding:\tgzip ,chunked "), lines("2", "hi", "0", "")],
    [ok("Transfer-Encoding: gzip", CHUNKED), lines("2", "hi", "0", "")],
    [ok("Transfer-Encoding: chunked, gzip"), "hi"],
    [post(`${LENGTH}\t`), "hi"],
    [ok(`${CHUNKED}\t `), lines("2", "hi", "0", "")],
  ])("frames %j as Node does", (input, body) => {
    const side = input.startsWith("HTTP/") ? "response" : "request";
    const written = forward(input) + body;
    const wanted = [{ body: "hi", complete: true }];
    expect(readPieces(side, [written], { engine }).messages).toMatchObject(wanted);
    expect(readWithNode(side, written)).toMatchObject(wanted);
  });
});

describe("the formatters", () => {
  const request = { method: "POST", target: "/", headers: { Host: "x" } };

  it("default to HTTP/1.1 and an empty reason", () => {
    expect(fromBytes(formatRequest(request))).toBe(post());
    expect(fromBytes(formatResponse({ status: 204 }))).toBe(head("HTTP/1.1 204 "));
  });

  it.each(["a\r\nB: c", "a\n", "a\rb", "a\0", "a\x1b"])("write %j nowhere", (text) => {
    for (const part of ["method", "target", "version"]) {
      expect(() => formatRequest({ ...request, [part]: text })).toThrow(TypeError);
    }
    for (const part of ["status", "reason", "version"]) {
      expect(() => formatResponse({ status: 200, [part]: text })).toThrow(TypeError);
    }
    for (const headers of [[[text, "v"]], [["A", text]]]) {
      expect(() => formatResponse({ status: 200, headers })).toThrow(TypeError);
      expect(() => formatLastChunk(headers)).toThrow(TypeError);
    }
  });

  it("never narrow a wide character to a line feed", () => {
    const text = "a\u010a";
    expect(() => formatRequest({ ...request, target: text })).toThrow(TypeError);
    expect(() => formatResponse({ status: 200, reason: text })).toThrow(TypeError);
    expect(fromBytes(formatLastChunk({ A: text }))).toBe(lines("0", "A: a\xc4\x8a", ""));
  });

  it.each([100, 101, 103, 104, 204])("write no transfer coding on a %d", (status) => {
    const headers = { "Transfer-Encoding": "chunked", "Content-Length": 2, A: "b" };
    expect(fromBytes(formatResponse({ status, headers }))).toBe(
      head(`HTTP/1.1 ${status} `, "A: b"),
    );
  });

  it.each([99, 1000, 200.5, Number.NaN])("refuse the status %d", (status) => {
    expect(() => formatResponse({ status })).toThrow(TypeError);
  });

  it.each(["method", "target"])("refuse an empty %s", (part) => {
    expect(() => formatRequest({ ...request, [part]: "" })).toThrow(TypeError);
  });

  it("refuse a reason that starts with a line break", () => {
    expect(() => formatResponse({ status: 200, reason: "\nA: b" })).toThrow(/reason/);
  });

  it("name the part that is no string", () => {
    expect(() => formatRequest({ ...request, method: 1 })).toThrow(/the method/);
    expect(() => formatRequest({ ...request, target: 1 })).toThrow(/the target/);
    expect(() => formatResponse({ status: 200, reason: 1 })).toThrow(/the reason/);
  });

  it("take no notice of an application's own `protocol`", () => {
    expect(fromBytes(formatRequest({ ...request, protocol: "https" }))).toBe(post());
  });

  it("size a chunk in bytes, and write none for no data", () => {
    expect(fromBytes(formatChunk("é".repeat(8)))).toBe(lines("10", "\xc3\xa9".repeat(8)));
    expect(formatChunk("")).toHaveLength(0);
    expect(fromBytes(formatLastChunk())).toBe(lines("0", ""));
  });

  it.each(["content-length", "Transfer-Encoding", "HOST"])("refuse the trailer %s", (name) => {
    expect(() => formatLastChunk({ [name]: "1" })).toThrow(TypeError);
  });
});

describe.each([HeaderMap, Headers])("removeHopByHop", (Fields) => {
  const namesLeft = (pairs: string[][]) => {
    const headers = new Fields(pairs);
    removeHopByHop(headers);
    return [...headers].map(([name]) => name);
  };

  it("removes the standard fields with no Connection to name them", () => {
    const names = ["a", "Keep-Alive", "Proxy-Authorization", "Proxy-Connection", "TE", "Upgrade"];
    expect(namesLeft(names.map((name) => [name, "1"]))).toEqual(["a"]);
  });

  it("removes what Connection names, but never Host or the framing", () => {
    const kept = ["c", "content-length", "host", "transfer-encoding"];
    const named = ["A, , not a name", "b,HOST, Content-Length, transfer-encoding"];
    const fields = ["a", "b", ...kept].map((name) => [name, "1"]);
    expect(namesLeft([...named.map((value) => ["Connection", value]), ...fields])).toEqual(kept);
  });
});
