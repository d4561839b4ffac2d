import { methods, HTTPParser as NodeParser } from "node:_http_common";
import { validateHeaderName, validateHeaderValue } from "node:http";
import { importBuilt } from "../support/workload.js";
import { headSets } from "./heads/inputs.js";
import { NODE_LLHTTP, peerReaders } from "./heads/node-readers.js";
import { SKIP_BODY } from "./heads/readers.js";

const VIA = "1.1 edge";
const HOP_BY_HOP = new Set([
  "connection",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "upgrade",
]);

const FOUR_FIELDS = {
  Date: "Sun, 06 Nov 1994 08:49:37 GMT",
  "Content-Type": "application/json",
  "Content-Length": "128",
  Connection: "keep-alive",
};

/** `write` turns one input into the bytes of a head. */
function writing(inputs, write) {
  return {
    run() {
      let sum = 0;
      for (const input of inputs) {
        const bytes = write(input);
        sum += bytes.length + bytes[bytes.length >> 1];
      }
      return sum;
    },
    answer: () => inputs.map((input) => Buffer.from(write(input)).toString("latin1")),
  };
}

/** A line with the checks that node:http makes. */
function checkedLine(name, value) {
  validateHeaderName(name);
  validateHeaderValue(name, value);
  return `${name}: ${value}\r\n`;
}

function concatenate(headers) {
  let text = "HTTP/1.1 200 OK\r\n";
  for (const name of Object.keys(headers)) text += checkedLine(name, headers[name]);
  return Buffer.from(`${text}\r\n`, "latin1");
}

function responseGroup(name, objects) {
  async function prepare(data) {
    const { formatResponse } = await importBuilt();
    return writing(data, (headers) => formatResponse({ status: 200, reason: "OK", headers }));
  }
  return {
    name,
    input() {
      const data = objects();
      return { data, operations: data.length };
    },
    contenders: [
      { name: "headwire", role: "subject", prepare, target: { ratio: 0.6 } },
      {
        name: "checked concatenation",
        role: "peer",
        prepare: (data) => writing(data, concatenate),
      },
    ],
  };
}

/** Each head's fields as an object literal would hold them. Of repeated lines the last stays. */
function objectsOf({ kind, texts }) {
  const reader = peerReaders[NODE_LLHTTP](kind);
  return texts.map((text) =>
    Object.fromEntries(reader.pairs(reader.parse(Buffer.from(text, "latin1")))),
  );
}

const bytesOf = (texts) => texts.map((text) => Buffer.from(text, "latin1"));

function forwardWithHeadwire(engine) {
  const options = engine === "wasm" ? undefined : { engine };
  return async ({ texts }) => {
    const { formatRequest, parseRequest, removeHopByHop } = await importBuilt();
    return writing(bytesOf(texts), (bytes) => {
      const head = parseRequest(bytes, options);
      removeHopByHop(head.headers);
      head.headers.append("Via", VIA);
      return formatRequest(head);
    });
  };
}

function forwardedLines(fields) {
  const names = [];
  let named = [];
  for (let at = 0; at < fields.length; at += 2) {
    const name = fields[at].toLowerCase();
    names.push(name);
    if (name === "connection" && fields[at + 1] !== "keep-alive")
      named = named.concat(fields[at + 1].toLowerCase().split(/ *, */));
  }
  let text = "";
  for (let at = 0; at < names.length; at++) {
    if (HOP_BY_HOP.has(names[at]) || named.includes(names[at])) continue;
    text += checkedLine(fields[2 * at], fields[2 * at + 1]);
  }
  return text + checkedLine("Via", VIA);
}

function forwardWithLlhttp({ texts }) {
  const parser = new NodeParser();
  parser.initialize(NodeParser.REQUEST, {}, 0, NodeParser.kLenientKeepAlive);
  let text;
  parser[NodeParser.kOnHeadersComplete] = (_major, minor, fields, method, target) => {
    text = `${methods[method]} ${target} HTTP/1.${minor}\r\n${forwardedLines(fields)}\r\n`;
    return SKIP_BODY;
  };
  return writing(bytesOf(texts), (bytes) => {
    parser.execute(bytes);
    return Buffer.from(text, "latin1");
  });
}

const forwardGroup = ({ name, input }) => ({
  name: `forward ${name}`,
  input,
  contenders: [
    {
      name: "headwire wasm",
      role: "subject",
      prepare: forwardWithHeadwire("wasm"),
      target: { ratio: 2 },
    },
    { name: "headwire js", role: "subject", prepare: forwardWithHeadwire("js") },
    { name: "Node llhttp and concatenation", role: "peer", prepare: forwardWithLlhttp },
  ],
});

const setsNamed = (...names) => headSets.filter(({ name }) => names.includes(name));

/** @type {import("../support/workload.js").Group[]} */
export default [
  responseGroup("a response of four fields", () => [FOUR_FIELDS]),
  ...setsNamed("captured responses").map(({ name, input }) =>
    responseGroup(name, () => objectsOf(input().data)),
  ),
  ...setsNamed("browser request", "captured requests").map(forwardGroup),
];
