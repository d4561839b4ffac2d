import { expect, it } from "vitest";
import { HttpParser } from "../../src/index";
import { head, lines } from "../support/bytes";
import { readPieces } from "../support/connection";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";
import { parsers } from "../support/heads";

const START = lines("GET / HTTP/1.1", "Host: x");

describeEngines("a head that has not all come", (engine) => {
  const errorSoFar = (side, input, options = {}) =>
    readPieces(side, [input], { engine, open: true, ...options }).error;

  it.each([
    ["request", "\x16", 0],
    ["request", "\rG", 0],
    ["request", "GE(", 2],
    ["response", "X", 0],
    ["response", "HTTP ", 4],
  ])("fails at once if no %s starts with %j", (side, input, offset) => {
    expect(errorSoFar(side, input)).toMatchObject({ code: "invalid-start-line", offset });
  });

  it.each([2, 200])("fails at once when it has more than %i fields", (headFields) => {
    const withFields = (count) => START + lines("A: 1").repeat(count - 1);
    const options = { limits: { headFields } };
    expect(errorSoFar("request", withFields(headFields), options)).toBeUndefined();
    expect(errorSoFar("request", withFields(headFields + 1), options)?.code).toBe(
      "too-many-fields",
    );
  });

  it("fails at once when it is past headBytes", () => {
    const options = { limits: { headBytes: START.length } };
    expect(errorSoFar("request", `${START}A`, options)?.code).toBe("head-too-large");
  });

  it("fails at once on a control byte", () => {
    expect(errorSoFar("request", START + lines("A: \x01"))?.code).toBe("invalid-value");
  });

  it.each([100, 4096, 4097, 16_000])("goes on after %i bytes and another parser's turn", (cut) => {
    const value = "v".repeat(cut);
    const input = START + head(`A: ${value}`);
    const parser = new HttpParser("request", { engine });
    parser.write(input.slice(0, cut));
    expect(parser.next()).toBeUndefined();
    parsers.request(head("PUT / HTTP/1.1", "Host: y", `A: ${"w".repeat(cut)}`), { engine });
    parser.write(input.slice(cut));
    const { method, headers } = parser.next().head;
    expect([method, ...headers]).toEqual(["GET", ["Host", "x"], ["A", value]]);
  });

  it("is incomplete after a single byte", () => {
    const { error } = readPieces("request", ["G"], { engine });
    expect(error).toMatchObject({ code: "incomplete", offset: 1 });
  });

  it.each(["", "\r\n", "\r"])("needs a start line after %j, whatever is tolerated", (input) => {
    const error = parseErrorOf(() => parsers.request(input, { engine, lenient: true }));
    expect(error).toMatchObject({ code: "incomplete", offset: input.length });
    expect(error.message).toMatch(/before a start line/);
  });
});
