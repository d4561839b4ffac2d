import { afterEach, expect, it, vi } from "vitest";
import { WINDOW } from "../../assembly/layout";
import { createJsScanner } from "../../src/engine/js";
import { createWasmScanner } from "../../src/engine/wasm";

afterEach(() => vi.unstubAllGlobals());

it.each([createWasmScanner, createJsScanner])(
  "makes byte strings with no Buffer (%#)",
  (create) => {
    vi.stubGlobal("Buffer", undefined);
    const scanner = create();
    vi.unstubAllGlobals();
    const bytes = Uint8Array.from({ length: 10_000 }, (_, at) => at & 255);
    scanner.load(bytes, 0, bytes.length);
    const expected = Buffer.from(bytes).toString("latin1");
    expect(scanner.text(WINDOW, WINDOW + bytes.length, false)).toBe(expected);
    expect(scanner.text(WINDOW, WINDOW + 128, true)).toBe(expected.slice(0, 128));
  },
);
