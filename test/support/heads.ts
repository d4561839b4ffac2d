import { type ParseOptions, parseHeaders, parseRequest, parseResponse } from "../../src/index";
import { head, toBytes } from "./bytes";

/** Every way to parse a head, each taking a byte string. */
export const parsers = {
  request: (input: string, options: ParseOptions) => parseRequest(toBytes(input), options),
  response: (input: string, options: ParseOptions) => parseResponse(toBytes(input), options),
  block: (input: string, options: ParseOptions) => parseHeaders(toBytes(input), options),
  mime: (input: string, options: ParseOptions) =>
    parseHeaders(toBytes(input), { ...options, dialect: "mime" }),
};

export type Kind = keyof typeof parsers;
export type Pair = [name: string, value: string];

export const kinds = Object.keys(parsers) as Kind[];

/** What comes before the field lines in a valid head of each kind. */
export const startOf: Record<Kind, string> = {
  request: "GET / HTTP/1.1\r\n",
  response: "HTTP/1.1 200 OK\r\n",
  block: "",
  mime: "",
};

/** A whole head of this kind around the given field lines. */
export const headOf = (kind: Kind, ...fields: string[]) => startOf[kind] + head(...fields);

/** Removes the spaces and tabs around a value, and nothing else that `trim` would. */
export const trimSpace = (value: string) => value.replace(/^[ \t]+|[ \t]+$/g, "");
