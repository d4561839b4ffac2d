import { afterAll, afterEach, beforeEach, describe, expect } from "vitest";
import { selectScanner } from "../../src/engine/select";

export const ENGINES = ["wasm", "js"] as const;

const calls = { wasm: 0, js: 0 };
for (const engine of ENGINES) {
  const { core } = selectScanner(engine);
  for (const [name, scan] of Object.entries(core)) {
    core[name] = (...args) => {
      calls[engine]++;
      return scan(...args);
    };
  }
}

/** Runs a block of tests once per engine, and asserts that only that engine ran. */
export function describeEngines(title, define) {
  describe.each(ENGINES)(`${title} (%s)`, (engine) => {
    const other = engine === "wasm" ? "js" : "wasm";
    let ownCalls = 0;
    beforeEach(() => {
      calls.wasm = 0;
      calls.js = 0;
    });
    afterEach(() => {
      ownCalls += calls[engine];
      expect(calls[other], `scans by the ${other} engine`).toBe(0);
    });
    afterAll(() => expect(ownCalls, `scans by the ${engine} engine`).toBeGreaterThan(0));
    define(engine);
  });
}
