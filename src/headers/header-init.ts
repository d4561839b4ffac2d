import { encodeUtf8, toByteString } from "../syntax/bytes";
import type { Dialect } from "../syntax/dialect";
import { isAscii } from "../syntax/text";
import type { FieldLine } from "./field-store";
import { adoptField } from "./write-field";

/** Fields in any usual shape: pairs, Fetch `Headers`, Node's `req.headers` or its `rawHeaders`. */
export type HeaderMapInit =
  | Iterable<readonly [name: string, value: string | number] | readonly string[]>
  | readonly string[]
  | { readonly [name: string]: string | number | readonly string[] | undefined };

type Pair = readonly [name: string, value: string | number];

/** Node lists these among the fields of an HTTP/2 message, but they are its start line. */
const PSEUDO_HEADER = /^:(method|scheme|authority|path|protocol|status)$/;

let holdText: boolean | undefined;

/** workerd's `Headers` hold decoded text, where the Fetch standard's hold byte strings. */
export function headersHoldText(): boolean {
  try {
    holdText ??= new Headers({ probe: "\u0100" }).has("probe");
  } catch {
    holdText = false;
  }
  return holdText;
}

function* pairsOf(init: HeaderMapInit): Iterable<Pair> {
  if (Array.isArray(init) && typeof init[0] === "string") {
    for (let at = 0; at < init.length; at += 2) yield [init[at], init[at + 1]];
  } else if ("getSetCookie" in init && headersHoldText()) {
    for (const [name, text] of init as unknown as Headers) {
      yield [name, isAscii(text) ? text : toByteString(encodeUtf8(text))];
    }
  } else if (Symbol.iterator in init) {
    for (const pair of init as Iterable<unknown>) {
      if (!Array.isArray(pair) || pair.length !== 2) {
        throw new TypeError("Each field must be a [name, value] pair");
      }
      yield pair as unknown as Pair;
    }
  } else {
    for (const [name, values] of Object.entries(init)) {
      if (values !== undefined) for (const value of [values].flat()) yield [name, value];
    }
  }
}

export function linesOfInit(init: HeaderMapInit, dialect: Dialect): FieldLine[] {
  if (typeof init !== "object" || init === null) {
    throw new TypeError("Fields must be given as pairs, as an object or as Headers");
  }
  const lines: FieldLine[] = [];
  for (const [name, value] of pairsOf(init)) {
    if (!PSEUDO_HEADER.test(name)) lines.push(adoptField(name, value, dialect));
  }
  return lines;
}
