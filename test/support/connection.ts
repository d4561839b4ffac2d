import { createRequire } from "node:module";
import { expect } from "vitest";
import { HttpParser, ParseError, type ParseOptions } from "../../src/index";
import { fromBytes, head, toBytes } from "./bytes";

export type Side = "request" | "response";

export interface Run extends ParseOptions {
  /** The methods of the requests that the responses answer. */
  methods?: string[];
  /** Declines each upgrade, once the chunk that held it has been overwritten. */
  decline?: boolean;
  /** Leaves the input open after its last byte. */
  open?: boolean;
}

export const CHUNKED = "Transfer-Encoding: chunked";
export const post = (...fields: string[]) => head("POST / HTTP/1.1", "Host: x", ...fields);
export const ok = (...fields: string[]) => head("HTTP/1.1 200 OK", ...fields);

/** What a parser makes of a connection that arrives in `pieces`. Drained chunks are overwritten. */
export function readPieces(side: Side, pieces: string[], run: Run = {}) {
  const { methods = [], decline, open, ...options } = run;
  const messages = [];
  const warnings = [];
  let rest: string | undefined;
  let error: { code: string; offset: number; limit?: string; message: string } | undefined;
  const parser = new HttpParser(side, { ...options, onWarning: (found) => warnings.push(found) });
  for (const method of methods) parser.expect(method);

  function drain() {
    for (let event = parser.next(); event; event = parser.next()) {
      if (event.type === "head") {
        const { framing, keepAlive } = event;
        messages.push({
          ...event.head,
          framing,
          keepAlive,
          body: "",
          trailers: [],
          complete: false,
        });
      } else if (event.type === "data") messages.at(-1).body += fromBytes(event.data);
      else if (event.type === "upgrade") rest = fromBytes(event.rest);
      else Object.assign(messages.at(-1), { trailers: [...event.trailers], complete: true });
    }
  }

  function feed(piece: string) {
    const chunk = toBytes(piece);
    parser.write(chunk);
    drain();
    if (fromBytes(chunk) !== piece) throw new Error("The parser wrote to a chunk");
    chunk.fill(0x21);
    while (decline && rest !== undefined) {
      rest = undefined;
      parser.resume();
      drain();
    }
  }

  try {
    for (const piece of pieces) {
      if (rest === undefined) feed(piece);
      else rest += piece;
    }
    if (!open && rest === undefined) {
      parser.end();
      drain();
    }
  } catch (thrown) {
    if (!(thrown instanceof ParseError)) throw thrown;
    const { code, offset, limit, message } = thrown;
    error = { code, offset, limit, message };
  }
  for (const message of messages) message.headers = [...message.headers];
  return { messages, warnings, rest, error };
}

/** Reads a connection whole, byte by byte and cut in two everywhere, and asserts one outcome. */
export function readEveryWay(side: Side, input: string, run: Run = {}) {
  const whole = readPieces(side, [input], run);
  expect(readPieces(side, [...input], run), "byte by byte").toEqual(whole);
  const wanted = JSON.stringify(whole);
  for (let cut = 1; cut < input.length; cut++) {
    const halves = readPieces(side, [input.slice(0, cut), input.slice(cut)], run);
    if (JSON.stringify(halves) !== wanted) expect(halves, `cut at ${cut}`).toEqual(whole);
  }
  return whole;
}

/** The messages that Node's own parser reads in a connection. Throws if it refuses one. */
export function readWithNode(side: Side, input: string) {
  const { HTTPParser, methods } = createRequire(import.meta.url)("_http_common");
  const parser = new HTTPParser();
  parser.initialize(side === "request" ? HTTPParser.REQUEST : HTTPParser.RESPONSE, {});
  const messages = [];
  const pairs = (flat: string[] = []) => flat.flatMap((x, i) => (i % 2 ? [[flat[i - 1], x]] : []));
  // Once it has seen trailers, Node hands over fields and targets ahead of their head.
  let early = { fields: [], target: "" };
  const takeEarly = () => {
    const taken = early;
    early = { fields: [], target: "" };
    return taken;
  };
  parser[HTTPParser.kOnHeaders] = (flat: string[], target: string) => {
    early.fields.push(...pairs(flat));
    early.target += target;
  };
  parser[HTTPParser.kOnHeadersComplete] = (
    ...[major, minor, flat, method, target, status, reason]: never[]
  ) => {
    const ahead = takeEarly();
    const start =
      side === "request"
        ? { method: methods[method], target: target ?? ahead.target }
        : { status, reason };
    const headers = [...ahead.fields, ...pairs(flat)];
    messages.push({ ...start, version: `${major}.${minor}`, headers, body: "" });
    return 0;
  };
  parser[HTTPParser.kOnBody] = (data: Uint8Array) => {
    messages.at(-1).body += fromBytes(data);
  };
  parser[HTTPParser.kOnMessageComplete] = () => {
    Object.assign(messages.at(-1), { trailers: takeEarly().fields, complete: true });
  };
  const outcomes = [parser.execute(toBytes(input)), parser.finish()];
  parser.close();
  for (const outcome of outcomes) if (outcome instanceof Error) throw outcome;
  return messages;
}
