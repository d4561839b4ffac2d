import { scanHead } from "./js-head";
import { JsMemory } from "./js-memory";
import { Scanner } from "./scanner";

export function createJsScanner(): Scanner {
  const memory = new JsMemory();
  return new Scanner("js", memory.buffer, {
    scanHead: (from, to, startLine) => scanHead(memory, from, to, startLine),
  });
}
