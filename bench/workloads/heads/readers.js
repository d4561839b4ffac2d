/**
 * Every parser behind one interface. A peer keeps one parser for all heads, is never reset, and
 * is told to skip the body. What `parse` returns is valid until the next `parse`.
 *
 * @typedef {object} Reader
 * @property {(bytes: Uint8Array) => any} parse Throws unless the bytes are one whole head.
 * @property {(text: string) => any} parseText The same for a string, which is encoded as UTF-8.
 * @property {(bytes: Uint8Array) => Uint8Array} [adapt] Makes an input fit `parse`. Not timed.
 * @property {(head: any, lowerCaseName: string) => string | undefined} get Joins repeats by ", ".
 * @property {(head: any) => number} visit A checksum of every name and value, each as a string.
 * @property {(head: any) => object} object The shape of Node's `req.headers`.
 * @property {(head: any) => [string, string][]} pairs
 */
import { HTTPParser as JsParser } from "http-parser-js";
import { checksum, importBuilt } from "../../support/workload.js";

export const PARSER_JS = "http-parser-js";

export const SKIP_BODY = 1;

/** The wasm engine is the default, so it is called as users call it: without options. */
export async function headwireReader(kind, engine) {
  const headwire = await importBuilt();
  if (engine === "wasm" && headwire.engine() !== "wasm") {
    throw new Error("headwire fell back to its js engine");
  }
  const parse = kind === "request" ? headwire.parseRequest : headwire.parseResponse;
  const options = engine === "wasm" ? undefined : { engine };
  return {
    parse: (bytes) => parse(bytes, options),
    parseText: (text) => parse(text, options),
    get: (head, name) => head.headers.get(name),
    object: (head) => head.headers.toObject(),
    visit(head) {
      let sum = 0;
      for (const [name, value] of head.headers) sum += checksum(name) + checksum(value);
      return sum;
    },
    pairs: (head) => [...head.headers],
  };
}

export function parserJsReader(kind) {
  const parser = new JsParser(kind === "request" ? JsParser.REQUEST : JsParser.RESPONSE);
  let list;
  parser[JsParser.kOnHeadersComplete] = ({ headers }) => {
    list = headers;
    return SKIP_BODY;
  };
  return listReader((bytes) => {
    list = undefined;
    return requireHead(parser.execute(bytes) === bytes.length && list);
  });
}

export function requireHead(list) {
  if (!list) throw new Error("The parser refused the head");
  return list;
}

export function addField(object, name, value) {
  const key = name.toLowerCase();
  const before = object[key];
  if (key === "set-cookie") object[key] = [...(before ?? []), value];
  else if (before === undefined) object[key] = value;
  else object[key] = `${before}${key === "cookie" ? "; " : ", "}${value}`;
}

/** Reads a flat list of names and values in place: building an object first would cost more. */
export function listReader(parse) {
  return {
    parse,
    parseText: (text) => parse(Buffer.from(text)),
    object(list) {
      const object = Object.create(null);
      for (let i = 0; i < list.length; i += 2) addField(object, list[i], list[i + 1]);
      return object;
    },
    get(list, name) {
      let found;
      for (let i = 0; i < list.length; i += 2) {
        if (list[i].length !== name.length || list[i].toLowerCase() !== name) continue;
        found = found === undefined ? list[i + 1] : `${found}, ${list[i + 1]}`;
      }
      return found;
    },
    visit(list) {
      let sum = 0;
      for (let i = 0; i < list.length; i++) sum += checksum(list[i]);
      return sum;
    },
    pairs: (list) => list.flatMap((name, i) => (i % 2 === 0 ? [[name, list[i + 1]]] : [])),
  };
}
