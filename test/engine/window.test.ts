import { expect, it } from "vitest";
import { selectScanner } from "../../src/engine/select";
import { InputWindow } from "../../src/engine/window";
import { toBytes } from "../support/bytes";

it("a window holds the bytes that it loaded, until another loads", () => {
  const scanner = selectScanner();
  const window = new InputWindow(scanner);
  const loadedFrom = (...offsets) => offsets.map((offset) => window.bytesFrom(offset));
  expect(loadedFrom(0)).toEqual([0]);
  expect(window.fill(toBytes("abcdefgh"), 2, 100, 4)).toBe(4);
  expect(loadedFrom(99, 100, 103, 104, 105)).toEqual([0, 4, 1, 0, 0]);
  expect(scanner.text(window.positionOf(101), window.positionOf(104), true)).toBe("def");
  new InputWindow(scanner).fill(toBytes("other"), 0, 100, 5);
  expect(loadedFrom(100)).toEqual([0]);
});
