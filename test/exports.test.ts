import { expect, it } from "vitest";
import * as headwire from "../src/index";

it("headwire exports its public API and nothing else", () => {
  expect(Object.keys(headwire).sort()).toEqual([
    "HeaderMap",
    "HttpParser",
    "ParseError",
    "engine",
    "formatChunk",
    "formatLastChunk",
    "formatRequest",
    "formatResponse",
    "hasBody",
    "parseHeaders",
    "parseRequest",
    "parseResponse",
    "readRequests",
    "readResponses",
    "removeHopByHop",
  ]);
});
