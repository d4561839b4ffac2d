import { expect, it } from "vitest";
import { hasBody, parseRequest } from "../../src/index";
import { head } from "../support/bytes";
import { CHUNKED, post } from "../support/connection";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";

describeEngines("hasBody of a parsed head", (engine) => {
  it.each([
    [post(), false],
    [post("Content-Length: 00"), false],
    [post(CHUNKED), true],
    [head("GET / HTTP/1.0", "content-length: 3"), true],
  ])("%j: %s", (input, wanted) => expect(hasBody(parseRequest(input, { engine }))).toBe(wanted));

  it.each([
    [post("Content-Length: 0", CHUNKED), "conflicting-framing"],
    [post("Content-Length: 1", "Content-Length: 1"), "duplicate-content-length"],
    [post("Content-Length: -1"), "invalid-content-length"],
    [post("Transfer-Encoding: gzip"), "invalid-transfer-encoding"],
    [head("POST / HTTP/1.0", CHUNKED), "invalid-transfer-encoding"],
  ])("%j throws %s", (input, code) => {
    const request = parseRequest(input, { engine });
    expect(parseErrorOf(() => hasBody(request)).code).toBe(code);
  });
});

it("hasBody reads a Fetch Request, which needs no framing field", () => {
  const request = (init = {}) => new Request("http://a.test/", { method: "POST", ...init });
  expect(hasBody(request())).toBe(false);
  expect(hasBody(request({ body: "hi" }))).toBe(true);
  expect(hasBody(request({ body: "", headers: { "content-length": "0" } }))).toBe(false);
});

it("hasBody reads the requests of Node's http and http2", () => {
  expect(hasBody({ headers: { "content-length": "2" } })).toBe(true);
  expect(hasBody({ headers: {}, body: {} })).toBe(false);
  expect(hasBody({ headers: {}, stream: { endAfterHeaders: false } })).toBe(true);
  expect(hasBody({ headers: {}, stream: { endAfterHeaders: true } })).toBe(false);
  const rawHeaders = ["Content-Length", "1", "Content-Length", "2"];
  const repeated = { headers: { "content-length": "1" }, rawHeaders };
  expect(parseErrorOf(() => hasBody(repeated)).code).toBe("invalid-content-length");
});

it.each(["v2", "1.0", 1])("takes no notice of an application's own version %j", (version) => {
  const headers = { "transfer-encoding": "chunked" };
  expect(hasBody({ method: "POST", httpVersion: "1.1", version, headers })).toBe(true);
  expect(hasBody({ method: "POST", version, headers })).toBe(true);
});
