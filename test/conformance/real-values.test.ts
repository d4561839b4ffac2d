import { describe, expect, it } from "vitest";
import * as exported from "../../src/fields";
import { parseRequest, parseResponse } from "../../src/index";
import { readCorpusJson } from "../support/corpora";

const { etag, expires, ifNoneMatch, lastModified, server, setCookie } = exported;
const fields = Object.values(exported).filter(
  (value) => "tryParse" in value,
) as exported.Field<unknown>[];

/** The lines that have no meaning. */
const BROKEN = ["Content-Type: "];

const heads = [
  ...readCorpusJson<string[]>("real-heads/requests.json").map((head) => parseRequest(head)),
  ...readCorpusJson<string[]>("real-heads/responses.json").map((head) => parseResponse(head)),
];

function valuesOf({ name }: { name: string }): string[] {
  return [...new Set(heads.flatMap(({ headers }) => headers.getAll(name)))];
}

/** Strict skips nothing, so only these can have lost a part. */
function sloppyValuesOf(field: exported.Field<unknown, unknown, never>): string[] {
  return valuesOf(field).filter(
    (value) =>
      field.tryParse(value, { strict: true }) === undefined &&
      !BROKEN.includes(`${field.name}: ${value}`),
  );
}

it("parses every value of a known field, but for the broken ones", () => {
  const refused = fields.flatMap((field) =>
    valuesOf(field)
      .filter((value) => field.tryParse(value) === undefined)
      .map((value) => `${field.name}: ${value}`),
  );
  expect(refused).toEqual(BROKEN);
  expect(fields.flatMap(valuesOf).length).toBeGreaterThan(3000);
});

it.each(fields.filter((field) => valuesOf(field).length > 0))(
  "reads a valid $name the same, strict or not, and after format",
  (field) => {
    for (const value of valuesOf(field)) {
      const exact = field.tryParse(value, { strict: true });
      if (exact === undefined) continue;
      expect(field.parse(value), value).toEqual(exact);
      expect(field.parse(field.format(exact)), value).toEqual(exact);
    }
  },
);

describe("values that strict refuses lose nothing", () => {
  it("are all of the fields checked here", () => {
    const sloppy = fields.filter((field) => sloppyValuesOf(field).length > 0);
    expect(new Set(sloppy)).toEqual(
      new Set([etag, expires, ifNoneMatch, lastModified, server, setCookie]),
    );
  });

  it("entity tags are echoed as they came", () => {
    for (const value of sloppyValuesOf(etag)) expect(etag.format(etag.parse(value))).toBe(value);
    for (const value of sloppyValuesOf(ifNoneMatch)) {
      expect(ifNoneMatch.format(ifNoneMatch.parse(value))).toBe(value);
    }
  });

  it("dates agree with Date.parse, and a number in Expires is stale", () => {
    for (const field of [expires, lastModified]) {
      for (const value of sloppyValuesOf(field)) {
        const expected = /^-?\d+$/.test(value) ? 0 : Date.parse(value);
        expect(field.parse(value).getTime(), value).toBe(expected);
      }
    }
  });

  it("Server keeps all but its spacing", () => {
    for (const value of sloppyValuesOf(server)) {
      expect(server.format(server.parse(value)).replaceAll(" ", "")).toBe(
        value.replaceAll(" ", ""),
      );
    }
  });

  it("Set-Cookie keeps its pair and every attribute that says something", () => {
    for (const line of sloppyValuesOf(setCookie)) {
      const { name, value, extensions, ...known } = setCookie.parse(line);
      const [pair, ...attributes] = line.split(";").map((part) => part.trim());
      const sent = attributes
        .filter((attribute) => attribute !== "" && !attribute.endsWith("="))
        .map((attribute) => attribute.split("=")[0]);
      const plain = (names: string[]) =>
        new Set(names.map((key) => key.toLowerCase().replace("max-age", "maxage")));
      expect(`${name}=${value}`).toBe(pair);
      expect(plain(Object.keys({ ...known, ...extensions })), line).toEqual(plain(sent));
    }
  });
});
