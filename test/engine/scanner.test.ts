import { afterEach, expect, it, vi } from "vitest";
import { NO_START_LINE, WINDOW } from "../../assembly/layout";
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
});
