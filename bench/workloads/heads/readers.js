/**
 * Every parser behind one interface. A peer keeps one parser for all heads, is never reset, and
 * is told to skip the body. What `parse` returns is valid until the next `parse`.
 *
 * @typedef {object} Reader
 * @property {(bytes: Buffer) => any} parse Throws unless the bytes are one whole head.
 * @property {(head: any, lowerCaseName: string) => string | undefined} get Joins repeats by ", ".
 * @property {(head: any) => number} visit A checksum of every name and value, each as a string.
 * @property {(head: any) => [string, string][]} pairs
 */
import { HTTPParser as NodeParser } from "node:_http_common";
import { HTTPParser as JsParser } from "http-parser-js";
import { checksum, importBuilt } from "../../support/workload.js";
import { undiciReader } from "./undici-reader.js";

export const NODE_LLHTTP = "Node llhttp";
export const PARSER_JS = "http-parser-js";

const SKIP_BODY = 1;
const DEFAULT_SIZE_LIMIT = 0;

/** @type {Record<string, (kind: "request" | "response") => Reader>} */
export const peerReaders = {
  [NODE_LLHTTP]: nodeReader,
  "undici llhttp": undiciReader,
  [PARSER_JS]: parserJsReader,
};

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
    get: (head, name) => head.headers.get(name),
    visit(head) {
      let sum = 0;
      for (const [name, value] of head.headers) sum += checksum(name) + checksum(value);
      return sum;
    },
    pairs: (head) => [...head.headers],
  };
}

function nodeReader(kind) {
  const parser = new NodeParser();
  const type = kind === "request" ? NodeParser.REQUEST : NodeParser.RESPONSE;
  // Without this leniency, "Connection: close" would call for a reset.
  parser.initialize(type, {}, DEFAULT_SIZE_LIMIT, NodeParser.kLenientKeepAlive);
  let list;
  // Once a head has had more than 31 fields, Node delivers fields through this callback.
  parser[NodeParser.kOnHeaders] = (fields) => {
    list = list ? list.concat(fields) : fields;
  };
  parser[NodeParser.kOnHeadersComplete] = (_major, _minor, fields) => {
    list ??= fields;
    return SKIP_BODY;
  };
  return listReader((bytes) => {
    list = undefined;
    return requireHead(parser.execute(bytes) === bytes.length && list);
  });
}

function parserJsReader(kind) {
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

function requireHead(list) {
  if (!list) throw new Error("The parser refused the head");
  return list;
}

/** Reads a flat list of names and values in place: building an object first would cost more. */
function listReader(parse) {
  return {
    parse,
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
