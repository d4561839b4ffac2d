import { scanHead } from "./js-head";
import { JsMemory } from "./js-memory";
import { findNeedle } from "./js-needle";
import { Scanner } from "./scanner";

export function createJsScanner(): Scanner {
  const memory = new JsMemory();
  return new Scanner("js", memory.buffer, {
    scanHead: (from, to, startLine) => scanHead(memory, from, to, startLine),
    findNeedle: (from, to, length) => findNeedle(memory.bytes, from, to, length),
  });
}
