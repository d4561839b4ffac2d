import { HTTPParser as NodeParser } from "node:_http_common";
import { HTTPParser as JsParser } from "http-parser-js";
import { checksum, importBuilt } from "../support/workload.js";
import { BROWSER_REQUEST, headSets } from "./heads/inputs.js";
import { NODE_LLHTTP } from "./heads/node-readers.js";
import { PARSER_JS } from "./heads/readers.js";

const READ_BYTES = 65_536;
const PIPELINED = 400;
const CHUNKS = 512;

const upload = (framing) => `POST /upload HTTP/1.1\r\nHost: a.test\r\n${framing}\r\n\r\n`;
const chunkedUpload = () =>
  `${upload("Transfer-Encoding: chunked")}${`1000\r\n${"x".repeat(4096)}\r\n`.repeat(CHUNKS)}0\r\n\r\n`;

/** Cuts a connection's bytes as a socket would. */
function reads(text) {
  const bytes = Buffer.from(text, "latin1");
  const count = Math.ceil(bytes.length / READ_BYTES);
  return Array.from({ length: count }, (_, at) =>
    bytes.subarray(at * READ_BYTES, (at + 1) * READ_BYTES),
  );
}

/** Every contender sums each request's target, Host and keep-alive, and each piece of body data. */
function headwire(engine) {
  return async (text) => {
    const { HttpParser } = await importBuilt();
    const parser = new HttpParser("request", { engine });
    const chunks = reads(text);
    return {
      run() {
        let sum = 0;
        for (const chunk of chunks) {
          parser.write(chunk);
          for (let event = parser.next(); event; event = parser.next()) {
            if (event.type === "data") sum += event.data.length;
            else if (event.type === "end") sum++;
            else
              sum +=
                checksum(event.head.target) +
                checksum(event.head.headers.get("host")) +
                event.keepAlive;
          }
        }
        return sum;
      },
    };
  };
}

/** The same sum from the asynchronous interface, with the chunks already at hand. */
function headwireLoop(engine) {
  return async (text) => {
    const { readRequests } = await importBuilt();
    const chunks = reads(text);
    return {
      async run() {
        let sum = 0;
        for await (const { target, headers, keepAlive } of readRequests(chunks, { engine }))
          sum += checksum(target) + checksum(headers.get("host")) + keepAlive + 1;
        return sum;
      },
    };
  };
}

function hostIn(fields) {
  for (let at = 0; at < fields.length; at += 2) {
    if (fields[at].length === 4 && fields[at].toLowerCase() === "host") return fields[at + 1];
  }
}

function nodeLlhttp(text) {
  const parser = new NodeParser();
  parser.initialize(NodeParser.REQUEST, {});
  let sum = 0;
  parser[NodeParser.kOnHeadersComplete] = (
    _major,
    _minor,
    fields,
    _method,
    target,
    _status,
    _reason,
    _upgrade,
    keepAlive,
  ) => {
    sum += checksum(target) + checksum(hostIn(fields)) + keepAlive;
    return 0;
  };
  parser[NodeParser.kOnBody] = (data) => {
    sum += data.length;
  };
  parser[NodeParser.kOnMessageComplete] = () => sum++;
  const chunks = reads(text);
  return {
    run() {
      sum = 0;
      for (const chunk of chunks) parser.execute(chunk);
      return sum;
    },
  };
}

function parserJs(text) {
  const parser = new JsParser(JsParser.REQUEST);
  let sum = 0;
  parser[JsParser.kOnHeadersComplete] = ({ url, headers, shouldKeepAlive }) => {
    sum += checksum(url) + checksum(hostIn(headers)) + shouldKeepAlive;
  };
  parser[JsParser.kOnBody] = (_data, _offset, length) => {
    sum += length;
  };
  parser[JsParser.kOnMessageComplete] = () => {
    sum++;
  };
  const chunks = reads(text);
  return {
    run() {
      sum = 0;
      for (const chunk of chunks) parser.execute(chunk);
      return sum;
    },
  };
}

const subjects = (name, prepare, ratio) => [
  {
    name: `${name} wasm`,
    role: "subject",
    prepare: prepare("wasm"),
    target: { ratio, over: NODE_LLHTTP },
  },
  { name: `${name} js`, role: "subject", prepare: prepare("js") },
];

const PEERS = [
  { name: NODE_LLHTTP, role: "peer", prepare: nodeLlhttp },
  { name: PARSER_JS, role: "peer", prepare: parserJs },
];

const toInput = (data, operations) => ({ data, operations, bytes: data.length });

function pipelined(name, heads) {
  return {
    name: `pipelined ${name}`,
    input: () => toInput(heads().join(""), heads().length),
    contenders: [
      ...subjects("HttpParser", headwire, 3),
      ...subjects("readRequests", headwireLoop, 1.5),
      ...PEERS,
    ],
  };
}

/** A captured head has no body after it, and must leave the connection open. */
const isRepeatable = (head) =>
  !/^(content-length|transfer-encoding|connection: close)/im.test(head);

/** @type {import("../support/workload.js").Group[]} */
export default [
  pipelined("browser requests", () =>
    Array(PIPELINED).fill(`${BROWSER_REQUEST.join("\r\n")}\r\n\r\n`),
  ),
  ...headSets
    .filter(({ name }) => name === "captured requests")
    .map(({ name, input }) => pipelined(name, () => input().data.texts.filter(isRepeatable))),
  {
    name: "a body of 4 KiB chunks",
    input: () => toInput(chunkedUpload(), CHUNKS),
    contenders: [...subjects("HttpParser", headwire, 1), ...PEERS],
  },
];
