import {
  formatRequest,
  HeaderMap,
  ParseError,
  parseRequest,
  parseResponse,
  readRequests,
} from "headwire";
import { contentDisposition, setCookie } from "headwire/fields";
import { bytesOf, collect, failureOf, streamOf, utf8 } from "./helpers.js";

const REQUEST = "GET /a%20b HTTP/1.1\r\nHost: example.com\r\nX-A: 1\r\nx-a: 2\r\n\r\n";
const MANY_FIELDS = Array.from({ length: 1500 }, (_, at) => [`X-${at}`, `${at}`.padEnd(60, "v")]);
const HIGH_BYTES = String.fromCharCode(...Array.from({ length: 128 }, (_, at) => 128 + at));
const NAMES = ["naïve.txt", "€ 日本語 😀.txt"];

const headersOf = (lines) => parseResponse(`HTTP/1.1 200 OK\r\n${lines}\r\n\r\n`).headers;
const attachment = (name) => `attachment; filename="${name}"`;

export const heads = {
  "a request": {
    run() {
      const head = parseRequest(REQUEST);
      const written = new TextDecoder().decode(formatRequest(head));
      return [head.method, head.target, head.headers.get("X-a"), head.bodyOffset, written];
    },
    expected: ["GET", "/a%20b", "1, 2", REQUEST.length, REQUEST],
  },
  "a head longer than the core's window": {
    run: () => [...headersOf(MANY_FIELDS.map((field) => field.join(": ")).join("\r\n"))],
    expected: MANY_FIELDS,
  },
  "every high byte in a value": {
    run: () => [...parseResponse(bytesOf(`HTTP/1.1 200 OK\r\nA: ${HIGH_BYTES}\r\n\r\n`)).headers],
    expected: [["A", HIGH_BYTES]],
  },
  "a deviation, refused and then tolerated": {
    async run() {
      const head = "GET / HTTP/1.1\r\nHost: x\n\r\n";
      const error = await failureOf(() => parseRequest(head));
      const { warnings } = parseRequest(head, { lenient: ["bare-lf"] });
      return [error instanceof ParseError, error.code, warnings.map(({ code }) => code)];
    },
    expected: [true, "bare-lf", ["bare-lf"]],
  },
  "pipelined requests, three bytes at a time": {
    run() {
      const chunked = "POST /up HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n";
      const source = streamOf(
        utf8(`${chunked}2\r\nhe\r\n3\r\nllo\r\n0\r\nSum: 5\r\n\r\n${REQUEST}`),
        3,
      );
      return collect(readRequests(source), async (request) => [
        request.target,
        await new Response(request.body).text(),
        [...request.trailers],
      ]);
    },
    expected: [
      ["/up", "hello", [["Sum", "5"]]],
      ["/a%20b", "", []],
    ],
  },
  "non-ASCII values through toHeaders and from": {
    run: () => NAMES.map((name) => HeaderMap.from(headersOf(`A: ${name}`).toHeaders()).text("a")),
    expected: NAMES,
  },
  "UTF-8 values keep their bytes through Headers": {
    run: () => NAMES.map((name) => HeaderMap.from(headersOf(`A: ${name}`).toHeaders()).get("a")),
    expected: NAMES.map((name) => String.fromCharCode(...utf8(name))),
  },
  "a windows-1252 value through Headers": {
    run() {
      const { headers } = parseResponse(bytesOf("HTTP/1.1 200 OK\r\nA: caf\xe9 \x80\r\n\r\n"));
      return HeaderMap.from(headers.toHeaders()).text("a");
    },
    expected: "café €",
  },
  "a field reads non-ASCII values from a Response": {
    run: () =>
      NAMES.map((name) => {
        const headers = headersOf(`Content-Disposition: ${attachment(name)}`).toHeaders();
        return contentDisposition.read(new Response("", { headers })).filename;
      }),
    expected: NAMES,
  },
  "a field writes what Headers accept": {
    run: () =>
      NAMES.map((filename) => {
        const value = contentDisposition.format({ type: "attachment", filename, params: {} });
        return contentDisposition.read(new Headers({ "content-disposition": value })).filename;
      }),
    expected: NAMES,
  },
  "Set-Cookie lines stay apart in Headers": {
    run() {
      const lines = "Set-Cookie: a=1; Expires=Wed, 21 Oct 2015 07:28:00 GMT\r\nSet-Cookie: b=2";
      const headers = headersOf(lines).toHeaders();
      return [setCookie.read(headers).map(({ name }) => name), HeaderMap.from(headers).size];
    },
    expected: [["a", "b"], 2],
  },
};
