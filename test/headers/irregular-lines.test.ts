import { expect, it } from "vitest";
import { head } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { parsers } from "../support/heads";

describeEngines("irregular lines", (engine) => {
  it.each([
    [["A:x", " y"], [["A", "x y"]], { "obs-fold": 5 }],
    [["A:\x01b"], [["A", "\x01b"]], { "invalid-value": 2 }],
    [["A\x01: b"], [["A\x01", "b"]], { "invalid-name": 1 }],
    [[" : b"], [], { "invalid-name": 0 }],
    [["stray\x01", " \x01"], [], { "missing-colon": 0, "obs-fold": 8 }],
  ])("%j give the fields %j, and just the warnings %j", (fields, pairs, offsets) => {
    const { headers, warnings } = parsers.block(head(...fields), { engine, lenient: true });
    expect([...headers]).toEqual(pairs);
    expect(warnings).toEqual(Object.entries(offsets).map(([code, offset]) => ({ code, offset })));
  });

  it("do not count as fields when they are skipped", () => {
    const options = { engine, lenient: true, limits: { headFields: 1 } };
    expect([...parsers.block(head("stray", "A: 1", ": 2"), options).headers]).toEqual([["A", "1"]]);
  });

  it("leave the blanks of a mime fold as they are", () => {
    const { headers } = parsers.mime(head("A : x ", "\t y"), { engine });
    expect(headers.get("a")).toBe("x \t y");
  });

  it("keep a name however far below it the value starts", () => {
    for (let blanks = 115; blanks < 135; blanks++) {
      const { headers } = parsers.mime(head("Name:", `${" ".repeat(blanks)}v`, "B: 2"), { engine });
      expect(headers.toObject(), `${blanks} blanks`).toEqual({ name: "v", b: "2" });
    }
  });
});
