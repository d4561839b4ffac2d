import { Buffer } from "node:buffer";
import { join } from "node:path";
import { expect, inject, it } from "vitest";
import { parseHeaders } from "../src/index";
import { hideBuffer } from "./support/without-buffer.js";

/** How often `action` reads the global `Buffer`. */
function countLookups(action) {
  const original = Object.getOwnPropertyDescriptor(globalThis, "Buffer");
  let count = 0;
  const get = () => {
    count++;
    return Buffer;
  };
  Object.defineProperty(globalThis, "Buffer", { configurable: true, get });
  try {
    action();
  } finally {
    Object.defineProperty(globalThis, "Buffer", original);
  }
  return count;
}

// The first parse on an engine makes its scanner, so this file must not import engines.ts.
it.each(["wasm", "js"])("the %s engine finds Buffer only where the project has it", (engine) => {
  const lookups = countLookups(() => parseHeaders("A: é\r\n\r\n", { engine }).headers.text("a"));
  expect(lookups > 0).toBe(inject("hasBuffer"));
});

it.each([
  "typeof Buffer !== 'undefined'",
  "globalThis.Buffer !== undefined",
  "globalThis['Buffer'] !== undefined",
  "'Buffer' in globalThis",
  "(({ Buffer }) => Buffer !== undefined)(globalThis)",
])("the library cannot find Buffer by %s", async (lookup) => {
  const source = `found.push(${lookup}, globalThis.TextDecoder === TextDecoder)`;
  const { code } = await hideBuffer(source, join(import.meta.dirname, "../src/probe.ts"));
  const found = [];
  for (const program of [source, code]) new Function("found", program)(found);
  expect(found).toEqual([true, true, false, true]);
});
