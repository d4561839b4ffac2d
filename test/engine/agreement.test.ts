import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as layout from "../../assembly/layout";
import { COMMON_NAMES } from "../../src/engine/common-names";
import { selectScanner } from "../../src/engine/select";
import { fromByteString } from "../../src/syntax/bytes";

const { WINDOW, NO_START_LINE, REQUEST_LINE, STATUS_LINE, IRREGULAR, COMPLETE } = layout;

/** All that a scan reports. `stale` is what an earlier, longer input left in the memory. */
function scan(engine, text, startLine, stale = "") {
  const scanner = selectScanner(engine);
  expect(scanner.name).toBe(engine);
  scanner.memory.set(fromByteString(text + stale), WINDOW);
  scanner.words.fill(0, layout.REPORT_COUNT, layout.REPORT_METHOD_END + 1);
  const flags = scanner.core.scanHead(WINDOW, WINDOW + text.length, startLine);
  const report = scanner.words.slice(layout.REPORT_COUNT, layout.REPORT_METHOD_END + 1);
  if (flags === IRREGULAR && report[0] === 0) return `${flags}`;
  return `${flags} ${report} ${scanner.memory.subarray(WINDOW - report[0] * 8 - layout.SLOT_BYTES, WINDOW)}`;
}

const flagsOf = (result) => Number.parseInt(result, 10);
const isToken = (char) => /[!#$%&'*+\-.^_`|~0-9A-Za-z]/.test(char);

describe("the engines agree on every byte in every lane", () => {
  const places = [
    ["method", REQUEST_LINE, (run) => `${run} / HTTP/1.1\r\n\r\n`, isToken],
    ["target", REQUEST_LINE, (run) => `GET ${run} HTTP/1.1\r\n\r\n`, (c) => /[!-~]/.test(c)],
    ["reason", STATUS_LINE, (run) => `HTTP/1.1 200 ${run}\r\n\r\n`, (c) => /[ -~]/.test(c)],
    ["name", NO_START_LINE, (run) => `n${run}: v\r\n\r\n`, (c) => isToken(c) || c === ":"],
    ["value", NO_START_LINE, (run) => `n: ${run}\r\n\r\n`, (c) => /[\t -~]/.test(c)],
  ];
  it.each(places)("of a %s", (_place, startLine, wrap, isPlain) => {
    const wrong = [];
    for (let byte = 0; byte < 256; byte++) {
      const char = String.fromCharCode(byte);
      for (let at = 0; at < 70; at++) {
        const text = wrap("x".repeat(at) + char + "x".repeat(69 - at));
        const result = scan("wasm", text, startLine);
        const agrees = result === scan("js", text, startLine);
        if (!agrees || (flagsOf(result) === COMPLETE) !== isPlain(char)) wrong.push({ byte, at });
      }
    }
    expect(wrong).toEqual([]);
  });

  it.each([
    [REQUEST_LINE, "GET / HTTP/1.1\r\nA: b\r\n\r\n"],
    [STATUS_LINE, "HTTP/1.0 200 OK\r\nA: b\r\n\r\n"],
  ])("of the fixed part of start line %i", (startLine, plain) => {
    for (let byte = 0; byte < 256; byte++) {
      for (let at = 0; at < plain.length; at++) {
        const text = plain.slice(0, at) + String.fromCharCode(byte) + plain.slice(at + 1);
        expect(scan("wasm", text, startLine)).toBe(scan("js", text, startLine));
      }
    }
  });
});

describe.each(["wasm", "js"])("the %s engine", (engine) => {
  const slotsAfter = (line) => {
    scan(engine, `${line}\r\n`, NO_START_LINE);
    const slots = selectScanner(engine).memory.subarray(WINDOW - layout.SLOT_BYTES, WINDOW);
    return [...slots.keys()].filter((id) => slots[id] !== 0);
  };

  it("recognises each common name in any case, and nothing that is one byte off", () => {
    expect(COMMON_NAMES.length).toBeLessThanOrEqual(layout.SLOT_BYTES);
    for (const [id, name] of [...COMMON_NAMES.entries()].slice(1)) {
      for (const rest of [": v", ":v"]) {
        for (const spelling of [name, name.toLowerCase(), name.toUpperCase()]) {
          expect(slotsAfter(spelling + rest)).toEqual([id]);
        }
        for (let at = 0; at < name.length; at++) {
          for (const flip of /[a-z]/i.test(name[at]) ? [1, 0x40, 0x80] : [1, 0x20, 0x40]) {
            const wrong = String.fromCharCode(name.charCodeAt(at) ^ flip);
            expect(slotsAfter(name.slice(0, at) + wrong + name.slice(at + 1) + rest)).toEqual([]);
          }
        }
      }
    }
  });
});

describe("a scan", () => {
  it.each([
    [REQUEST_LINE, "GET /path HTTP/1.1\r\nName: value \r\n more\r\nB:\xe9\n\r\n"],
    [STATUS_LINE, "HTTP/1.1 200 OK\r\nName: value\r\n\r\n"],
  ])("never sees what lies past its input (%i)", (startLine, whole) => {
    for (let cut = 0; cut <= whole.length; cut++) {
      const text = whole.slice(0, cut);
      const expected = scan("js", text, startLine, "\0".repeat(64));
      for (const stale of [whole.slice(cut), "\n\r\n", "\xff".repeat(64), " ".repeat(64)]) {
        expect(scan("wasm", text, startLine, stale)).toBe(expected);
        expect(scan("js", text, startLine, stale)).toBe(expected);
      }
    }
  });

  it("takes no line for a field whose colon is missing or far away", () => {
    for (let byte = 0; byte < 256; byte++) {
      for (const before of ["", "A: b\r\n", "A: b\n"]) {
        const text = `${before}${String.fromCharCode(byte)} ${"x".repeat(40)}\r\n`;
        expect(scan("wasm", text, NO_START_LINE)).toBe(scan("js", text, NO_START_LINE));
      }
    }
  });

  it("stops when the index is full", () => {
    for (const engine of ["wasm", "js"]) {
      expect(scan(engine, `${"a:1\r\n".repeat(200)}\r\n`, NO_START_LINE)).toMatch(
        /^0 126,630,630,/,
      );
    }
  });

  it("gives the same index on both engines for generated input", () => {
    const piece = fc.constantFrom(
      ...["\r\n", "\r\n", "\n", "\r", ":", ": ", " ", "\t", "Name", "a", "\0", "\x7f", "\xe9", "("],
      ...[
        "v".repeat(31),
        " ".repeat(126),
        "n".repeat(126),
        "\r\nA: b",
        "\r\nHost:",
        "\r\ncontent-TYPE: a",
        "To",
        "\r\n c",
      ],
    );
    fc.assert(
      fc.property(fc.array(piece, { size: "medium" }), (pieces) => {
        const text = pieces.join("");
        expect(scan("wasm", text, NO_START_LINE)).toBe(scan("js", text, NO_START_LINE));
      }),
      { numRuns: 3000 },
    );
  });
});
