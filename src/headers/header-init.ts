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

/** Node lists these among the fields of an HTTP/2 message, but they are its start line. */
export const PSEUDO_HEADER = /^:(method|scheme|authority|path|protocol|status)$/;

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

/** Calls `add` for each line, whose name and value are not checked yet. */
export function eachField(
  init: HeaderMapInit,
  add: (name: string, value: string | number) => void,
): void {
  if (typeof init !== "object" || init === null) {
    throw new TypeError("Fields must be given as pairs, as an object or as Headers");
  }
  if (!(Symbol.iterator in init)) {
    for (const name of Object.keys(init)) {
      const values = init[name];
      if (Array.isArray(values)) for (const value of values.flat(0)) add(name, value);
      else if (values !== undefined) add(name, values as string);
    }
  } else if (Array.isArray(init) && typeof init[0] === "string") {
    for (let at = 0; at < init.length; at += 2) add(init[at], init[at + 1]);
  } else if ("getSetCookie" in init && headersHoldText()) {
    for (const [name, text] of init as unknown as Headers) {
      add(name, isAscii(text) ? text : toByteString(encodeUtf8(text)));
    }
  } else {
    for (const pair of init as Iterable<unknown>) {
      if (!Array.isArray(pair) || pair.length !== 2) {
        throw new TypeError("Each field must be a [name, value] pair");
      }
      add(pair[0], pair[1]);
    }
  }
}

export function linesOfInit(init: HeaderMapInit, dialect: Dialect): FieldLine[] {
  const lines: FieldLine[] = [];
  eachField(init, (name, value) => {
    if (!PSEUDO_HEADER.test(name)) lines.push(adoptField(name, value, dialect));
  });
  return lines;
}
