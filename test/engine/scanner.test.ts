import { afterEach, expect, it, vi } from "vitest";
import { NO_START_LINE, WINDOW } from "../../assembly/layout";
import { COMMON_NAMES } from "../../src/engine/common-names";
import { selectScanner } from "../../src/engine/select";
import { IndexedFields } from "../../src/headers/indexed-fields";
import { head, toBytes, utf8 } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { parsers } from "../support/heads";

afterEach(() => vi.restoreAllMocks());

describeEngines("a scanner", (engine) => {
  it.each([
    ["plain", true],
    [utf8("x\téé"), false],
    ["\xe9", false],
  ])("is told whether a head with the value %j is ASCII", (value, isAscii) => {
    const text = vi.spyOn(selectScanner(engine), "text");
    const { headers } = parsers.block(head(`A: ${value}`, "B: 2"), { engine });
    expect(text.mock.calls.map(([, , seemsAscii]) => seemsAscii)).toEqual([isAscii]);
    expect(headers.toObject()).toEqual({ a: value, b: "2" });
  });

  it("keeps the fields of a head when the next is scanned from the same load", () => {
    const scanner = selectScanner(engine);
    const first = head("Host: a", "X-One: 1");
    const input = first + head("Via: b");
    const scan = (from) => scanner.scanHead(from, WINDOW + input.length, NO_START_LINE);
    scanner.load(toBytes(input), 0, input.length);
    const fields = new IndexedFields("http", scanner, WINDOW, scan(WINDOW));
    scan(WINDOW + first.length);
    expect([fields.get("host"), fields.get("x-one"), fields.get("via")]).toEqual([
      "a",
      "1",
      undefined,
    ]);
  });

  it("keeps the fields of a head when a load overwrites their index", () => {
    const scanner = selectScanner(engine);
    const input = "-".repeat(200) + head("Host: a");
    scanner.load(toBytes(input), 0, input.length);
    const flags = scanner.scanHead(WINDOW + 200, WINDOW + input.length, NO_START_LINE);
    const fields = new IndexedFields("http", scanner, WINDOW + 200, flags);
    scanner.load(new Uint8Array(300), 0, 300);
    expect(fields.get("host")).toBe("a");
  });

  it("keeps fields far into a head once it has parsed another", () => {
    const pairs = ["A", "B", "C"].map((name) => [name, name.repeat(1000)]);
    const { headers } = parsers.block(head(...pairs.map((pair) => pair.join(": "))), { engine });
    parsers.block(head("Other: 1"), { engine });
    expect([...headers]).toEqual(pairs);
  });

  it("leaves the byte after a scan as it was", () => {
    const scanner = selectScanner(engine);
    scanner.load(toBytes("A: bc"), 0, 5);
    scanner.scanHead(WINDOW, WINDOW + 4, NO_START_LINE);
    expect(scanner.text(WINDOW, WINDOW + 5, true)).toBe("A: bc");
  });

  it("does not take the start of a common name for that name", () => {
    for (const name of COMMON_NAMES) {
      for (let length = 1; length < name.length; length++) {
        const start = name.slice(0, length);
        const { headers } = parsers.block(head(`${start}: 1`), { engine });
        expect([headers.has(name), ...headers]).toEqual([false, [start, "1"]]);
      }
    }
  });

  it("finds each common name, and not one that differs in its middle", () => {
    for (const name of COMMON_NAMES.slice(1)) {
      expect(parsers.block(head(`${name}: 1`), { engine }).headers.get(name)).toBe("1");
    }
    expect(parsers.block(head("Hnst: 1"), { engine }).headers.has("host")).toBe(false);
  });

  it("finds no field by the index of an earlier head", () => {
    parsers.block(head("A: 1", "X: 2"), { engine });
    expect(parsers.block(head("A: 123X: 2"), { engine }).headers.has("x")).toBe(false);
  });
});
