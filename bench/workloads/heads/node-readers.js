import { HTTPParser as NodeParser } from "node:_http_common";
import { listReader, PARSER_JS, parserJsReader, requireHead, SKIP_BODY } from "./readers.js";
import { undiciReader } from "./undici-reader.js";

export const NODE_LLHTTP = "Node llhttp";

const DEFAULT_SIZE_LIMIT = 0;

/** @type {Record<string, (kind: "request" | "response") => import("./readers.js").Reader>} */
export const peerReaders = {
  [NODE_LLHTTP]: nodeReader,
  "undici llhttp": undiciReader,
  [PARSER_JS]: parserJsReader,
};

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
