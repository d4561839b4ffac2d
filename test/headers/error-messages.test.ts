import { expect, it } from "vitest";
import { head } from "../support/bytes";
import { CHUNKED, post, readPieces } from "../support/connection";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";
import { headOf, parsers } from "../support/heads";

const request = (...fields: string[]) => headOf("request", "Host: x", ...fields);

describeEngines("an error's message", (engine) => {
  const errorOf = (input: string, limits = {}) =>
    parseErrorOf(() => parsers.request(input, { engine, limits }));

  it.each([
    ["bare-lf", request("A: 1\nB: 2"), 3, /LF/],
    ["obs-fold", request("A: 1", " 2"), 4, /continu|fold/i],
    ["space-before-colon", request("A : 1"), 3, /colon/],
    ["invalid-name", request("A(: 1"), 3, /name/],
    ["invalid-value", request("A: \x01"), 3, /control/],
    ["missing-colon", request("stray"), 3, /colon/],
    ["invalid-target", head("GET /a b HTTP/1.1"), 1, /target/],
    ["invalid-version", head("", "GET / HTTP/2"), 2, /version/],
    ["extra-space", head("GET  / HTTP/1.1"), 1, /space/],
    ["incomplete", "GET / HTTP/1.1\r\nA: 1", 2, /end/],
  ])("for %s tells what, where and which leniency", (code, input, line, cause) => {
    const error = errorOf(input);
    expect(error).toMatchObject({ name: "ParseError", code });
    expect(error.message.replaceAll(code, "")).toMatch(cause);
    expect(error.message).toMatch(new RegExp(`line ${line}\\b`, "i"));
    expect(error.message).toMatch(new RegExp(`lenient.*${code}`));
  });

  it("gives a byte and no line in a body", () => {
    const { error } = readPieces("request", [`${post(CHUNKED)}x`], { engine });
    expect(error.message).toContain(`, at byte ${post(CHUNKED).length}.`);
  });

  it("counts lines across a long head", () => {
    const input = request(...Array(1000).fill("Padding: 0123456789"), "stray");
    expect(errorOf(input).message).toMatch(/line 1003\b/i);
  });

  it.each(["nonsense", "GET /\x01 HTTP/1.1"])("offers no leniency for %j", (line) => {
    expect(errorOf(head(line)).message).not.toContain("lenient");
  });

  it.each(["headBytes", "headFields"])("names the limit %s", (limit) => {
    expect(errorOf(request("A: 1"), { [limit]: 1 }).message).toContain(limit);
  });

  it("holds no raw control byte, and stays short", () => {
    const noise = "\x1b[2J\0\x07\r\x7f\x9b".repeat(500);
    for (const input of [
      head(noise),
      head(`GET /${noise} HTTP/1.1`),
      head(`GET / HTTP/${noise}`),
      request(noise),
      request(`${noise}: 1`),
      request(`A: ${noise}`),
    ]) {
      const { message } = errorOf(input);
      expect(message).not.toMatch(/[\0-\x1f\x7f-\x9f]/);
      expect(message.length).toBeLessThan(600);
    }
  });
});
