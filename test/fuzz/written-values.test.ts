import { expect, it } from "vitest";
import { accept, forwarded, ifMatch, ifNoneMatch, ParseError, te } from "../../src/fields/index";
import { formatResponse, parseResponse } from "../../src/index";
import { fromBytes, head } from "../support/bytes";
import { CHUNKED, ok, readPieces, readWithNode } from "../support/connection";
import { describeEngines } from "../support/engines";

it.each([ifMatch, ifNoneMatch])("$name takes stars for a wildcard only between commas", (field) => {
  for (const text of ["*", "*,*", "* , *,"]) expect(field.parse(text)).toBe("*");
  for (const tag of ["**", "* *"]) {
    expect(field.parse(tag)).toEqual([{ tag, weak: false, unquoted: true }]);
  }
});

it.each([
  [te, "gzip;q =0", "http"],
  [te, "gzip;Q\t=0", "http"],
  [accept, "a/b;q =0", "mime"],
  [accept, "a/b;q(c)=0", "mime"],
] as const)("never takes a weight for another parameter: %#", (field, text, dialect) => {
  expect(field.parse(text, { dialect })).toMatchObject([{ q: 0 }]);
  expect(() => field.parse(text, { dialect, strict: true })).toThrow(ParseError);
});

it.each(["http", "mime"] as const)("takes no comment in Forwarded: %s", (dialect) => {
  expect(forwarded.parse("for=a(b)", { dialect })).toEqual([{ for: "a(b)" }]);
  expect(() => forwarded.parse("for=a(b)", { dialect, strict: true })).toThrow(ParseError);
});

describeEngines("a forwarded interim response", (engine) => {
  it.each(["Content-Length: 5", CHUNKED])("has no body for Node either: %s", (framing) => {
    for (let status = 102; status < 200; status++) {
      const interim = parseResponse(head(`HTTP/1.1 ${status} `, "A: b", framing), { engine });
      const sent = `${fromBytes(formatResponse(interim))}${ok("Content-Length: 2")}hi`;
      const expected = [{ status, body: "" }, { body: "hi" }];
      expect(readPieces("response", [sent], { engine }).messages).toMatchObject(expected);
      expect(readWithNode("response", sent)).toMatchObject(expected);
      expect(interim.headers.size).toBe(2);
    }
  });
});
