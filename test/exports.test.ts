import { expect, it } from "vitest";
import * as headwire from "../src/index";

it("headwire exports its public API and nothing else", () => {
  expect(Object.keys(headwire).sort()).toEqual([
    "HeaderMap",
    "ParseError",
    "engine",
    "parseHeaders",
    "parseRequest",
    "parseResponse",
  ]);
});
