// The expectations are those of WHATWG's MIME Sniffing and Fetch standards, not of RFC 9110.

import { describe, expect, it } from "vitest";
import { contentLength, contentType, type MediaType } from "../../src/fields";
import { readCorpusJson } from "../support/corpora";

/** As MIME Sniffing writes it. `format` would refuse some of these values. */
function serialize(mediaType: MediaType | undefined): string | null {
  if (mediaType === undefined) return null;
  const params = Object.entries(mediaType.params).map(([name, value]) =>
    /^[\w!#$%&'*+.^`|~-]+$/.test(value)
      ? `;${name}=${value}`
      : `;${name}="${value.replace(/["\\]/g, "\\$&")}"`,
  );
  return mediaType.type + params.join("");
}

describe("MIME types", () => {
  const SPACED = 'space around "=" is skipped, since the meaning is plain';
  const LINE_BREAK = "an HTTP value holds no line break, so it is not space";
  const differences = new Map<string, [reason: string, ours: string | null]>([
    ["text/html;charset =gbk", [SPACED, "text/html;charset=gbk"]],
    ["text/html;charset= gbk", [SPACED, "text/html;charset=gbk"]],
    ['text/html;charset= "gbk"', [SPACED, "text/html;charset=gbk"]],
    ['text/html;charset= "\x7f;charset=GBK', [`${SPACED}, so a quote opens`, "text/html"]],
    ["x/x\n\r\t ;x=x", [LINE_BREAK, null]],
    ["\n\r\t x/x;x=x\n\r\t ", [LINE_BREAK, null]],
    ["x/x;\n\r\t x=x\n\r\t ;x=y", [LINE_BREAK, "x/x;x=y"]],
    [
      "x/x;test=\ufffd;x=x",
      ["a character above 0xFF is text that a runtime has decoded", 'x/x;test="\ufffd";x=x'],
    ],
  ]);
  const cases = ["mime-types", "generated-mime-types"]
    .flatMap((file) =>
      readCorpusJson<(string | { input: string; output: string | null })[]>(`wpt/${file}.json`),
    )
    .filter((entry) => typeof entry !== "string");

  it.each(cases.map(({ input, output }) => [input, output] as const))("%j", (input, output) => {
    const [reason, expected] = differences.get(input) ?? [undefined, output];
    expect(serialize(contentType.tryParse(input)), reason).toBe(expected);
  });

  it("lists only real differences", () => {
    for (const [input, [, ours]] of differences) {
      const outputs = cases.filter((one) => one.input === input).map(({ output }) => output);
      expect(outputs).not.toEqual([]);
      expect(outputs).not.toContain(ours);
    }
  });
});

describe("Content-Type lines that differ", () => {
  const cases = readCorpusJson<{ contentType: string[] }[]>("wpt/content-types.json");

  // Browsers take the last type and many servers the first, so either choice can fool a filter.
  it.each(cases.map((one) => [one.contentType]))("%j are refused, unlike in Fetch", (lines) => {
    expect(() => contentType.read({ "content-type": lines })).toThrow(/repeated/);
  });
});

describe("Content-Length", () => {
  const LIST = "the field is one number: only HttpParser takes a list, and only if lenient";
  const INVALID = "Fetch reads to the close, but RFC 9112 §6.3 makes it an error";
  /** The values of the lines that Fetch takes and we refuse. */
  const refused = new Map([
    ...["42,42", "42|42,42", "30,30", "30|30,30", "30,30|30,30", "30,30,  30|30"].map(
      (values) => [values, LIST] as const,
    ),
    ...["aaaah|aaaah", "aaaah, aaaah", "aaaah", "42s", "30s", "-1", "0x20", '"30"', ""].map(
      (values) => [values, INVALID] as const,
    ),
  ]);
  const cases = readCorpusJson<{ input: string; output: number | null }[]>(
    "wpt/content-lengths.json",
  );

  it.each(cases.map(({ input, output }) => [input, output] as const))("%j", (input, output) => {
    const values = input.split("\r\n").map((line) => line.slice("Content-Length:".length).trim());
    const reason = refused.get(values.join("|"));
    const length = contentLength.tryRead({ "content-length": values }) ?? null;
    expect(length, reason).toBe(reason ? null : output);
  });
});
