import { expect, it } from "vitest";
import { HttpParser } from "../../src/index";
import { fromBytes, head, lines, toBytes } from "../support/bytes";
import { CHUNKED, ok, post, readEveryWay } from "../support/connection";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";

const OFFER = ["Connection: keep-alive, Upgrade", "Upgrade: h2c"];
const SWITCH = head("HTTP/1.1 101 Switching Protocols", ...OFFER);
const LENGTH = "Content-Length: 2";

function typesOf(parser: HttpParser): string[] {
  const types: string[] = [];
  for (let event = parser.next(); event; event = parser.next()) types.push(event.type);
  return types;
}

describeEngines("HttpParser", (engine) => {
  const requests = (input: string, run = {}) => readEveryWay("request", input, { engine, ...run });
  const responses = (input: string, run = {}) =>
    readEveryWay("response", input, { engine, ...run });
  function parserWith(input: string | Uint8Array) {
    const parser = new HttpParser("request", { engine });
    parser.write(input);
    return parser;
  }

  it("reads pipelined requests of each framing", () => {
    const chunks = lines('00A ; a = "x;\\"y";b', "0123456789", "1", "\n", "0;c", "Digest: d", "");
    const input = `${post(LENGTH)}hi\r\n${post("Transfer-Encoding: gzip, Chunked")}${chunks}${post()}`;
    expect(requests(input)).toMatchObject({
      messages: [
        { framing: { length: 2 }, body: "hi" },
        { framing: "chunked", body: "0123456789\n", trailers: [["Digest", "d"]] },
        { framing: "none", complete: true, bodyOffset: input.length },
      ],
      warnings: [],
      error: undefined,
    });
  });

  it.each(["10", "1f", "A0", "102"])("reads a chunk of the size %s", (size) => {
    const body = "x".repeat(Number.parseInt(size, 16));
    const { messages } = requests(post(CHUNKED) + lines(size, body, "0", ""));
    expect(messages).toMatchObject([{ body, complete: true }]);
  });

  it.each([
    ["1.1", "other", true],
    ["1.1", "closed", true],
    ["1.1", "keep-alive, CLOSE", false],
    ["1.0", "other", false],
    ["1.0", "TE, Keep-Alive", true],
  ])("HTTP/%s with Connection: %s keeps alive: %s", (version, options, keepAlive) => {
    const fields = ["Host: x", `Connection: ${options}`];
    expect(requests(head(`GET / HTTP/${version}`, ...fields)).messages).toMatchObject([
      { keepAlive },
    ]);
    expect(responses(head(`HTTP/${version} 204 `, ...fields)).messages).toMatchObject([
      { keepAlive },
    ]);
  });

  it("reads no body after 1xx, 204, 304 and HEAD, and spends no method on 1xx", () => {
    const heads = [100, 103, 200, 204, 304, 200].map((code) => head(`HTTP/1.1 ${code} X`, LENGTH));
    const { messages, error } = responses(`${heads.join("")}hi`, { methods: ["HEAD", "GET"] });
    expect(messages.map(({ body }) => body)).toEqual(["", "", "", "", "", "hi"]);
    expect(error).toBeUndefined();
  });

  it("ends an unframed response with the input", () => {
    const message = { framing: "close", keepAlive: false, body: ok() };
    expect(responses(ok() + ok()).messages).toMatchObject([{ ...message, complete: true }]);
    expect(responses(ok() + ok(), { open: true }).messages).toMatchObject([{ complete: false }]);
  });

  it.each([
    post(...OFFER),
    `${post(...OFFER, LENGTH)}hi`,
    post(...OFFER, CHUNKED) + lines("0", ""),
    head("CONNECT x:1 HTTP/1.1", "Host: x"),
  ])("hands over what follows an offer, or parses it once declined: %j", (offer) => {
    const after = `${offer}${post(LENGTH)}yo`;
    expect(requests(offer + after)).toMatchObject({ messages: [{ complete: true }], rest: after });
    expect(requests(offer + after, { decline: true })).toMatchObject({
      messages: [{}, {}, { body: "yo", complete: true }],
      error: undefined,
    });
  });

  it.each([post(OFFER[0]), post(OFFER[1]), head("GET / HTTP/1.0", ...OFFER)])(
    "sees no offer in %j",
    (input) => {
      expect(requests(input + post())).toMatchObject({ messages: [{}, {}], rest: undefined });
    },
  );

  it("still closes after a declined offer that asked for that", () => {
    const input = post(...OFFER, "Connection: close") + post();
    expect(requests(input, { decline: true }).error?.code).toBe("data-after-close");
  });

  it("upgrades on 101 and on an accepted CONNECT alone", () => {
    const methods = ["CONNECT"];
    expect(responses(`${SWITCH}\x81\0`).rest).toBe("\x81\0");
    expect(responses(`${ok(LENGTH)}hi`, { methods }).rest).toBe("hi");
    expect(responses(`${head("HTTP/1.1 407 No", LENGTH)}hi`, { methods })).toMatchObject({
      messages: [{ body: "hi" }],
      rest: undefined,
    });
    expect(responses(ok(...OFFER, "Content-Length: 0")).rest).toBeUndefined();
  });

  it.each([
    [99, undefined],
    [299, "hi"],
    [300, undefined],
  ])("gives the answer %i to CONNECT the tunnel %j", (status, rest) => {
    const input = `${head(`HTTP/1.1 ${String(status).padStart(3, "0")} X`, LENGTH)}hi`;
    const messages = [{ body: rest ? "" : "hi" }];
    expect(responses(input, { methods: ["CONNECT"] })).toMatchObject({ messages, rest });
  });

  it("closes after a declined CONNECT that asked for that", () => {
    const input = head("CONNECT x:1 HTTP/1.1", "Host: x", "Connection: close") + post();
    expect(requests(input, { decline: true }).error?.code).toBe("data-after-close");
  });

  it("tolerates by default a fold in a response, but not in a request", () => {
    expect(responses(ok("A: 1", " 2")).error).toBeUndefined();
    expect(requests(post("A: 1", " 2")).error?.code).toBe("obs-fold");
  });

  it("joins all written chunks into the rest, and takes no more until resumed", () => {
    const parser = parserWith(`${post(...OFFER)}GET / `);
    parser.write("HTTP/1.0\r\n");
    expect(() => parser.resume()).toThrow(/upgrade/);
    const events = [parser.next(), parser.next(), parser.next()];
    expect(fromBytes(events[2].rest)).toBe("GET / HTTP/1.0\r\n");
    expect(() => parser.write("\r\n")).toThrow(/resume/);
    parser.resume();
    parser.write("\r\n");
    expect(typesOf(parser)).toEqual(["head", "end"]);
  });

  it("reads a body that was written and ended before the first event", () => {
    const parser = parserWith(`${post(LENGTH)}hi`);
    parser.end();
    expect(parser.upgrades).toBe(false);
    expect(typesOf(parser)).toEqual(["head", "data", "end"]);
  });

  it("gives body data as a view of the written chunk", () => {
    const chunk = toBytes(post(CHUNKED) + lines("2", "hi"));
    const parser = parserWith(chunk);
    parser.next();
    expect(parser.next().data.buffer).toBe(chunk.buffer);
  });

  it.each([
    "\x16\x03\x01",
    "GET /\r\n",
    "GET / HTTP/1.1\r\nno colon\r\n",
    post("Host: y"),
    `${post(CHUNKED)}z`,
  ])("fails without waiting for more, and stays failed: %j", (input) => {
    const parser = parserWith(input);
    const error = parseErrorOf(() => typesOf(parser));
    parser.write(post());
    expect(parseErrorOf(() => parser.next())).toBe(error);
    expect(() => parser.resume()).toThrow();
    parser.end();
    parser.write(post());
    expect(parseErrorOf(() => parser.next())).toBe(error);
  });

  it("ends cleanly between messages, but not within a head", () => {
    for (const input of ["", "\r\n", `${post()}\r\n`])
      expect(requests(input).error).toBeUndefined();
    expect(requests(`${post()}GET`).error?.code).toBe("incomplete");
  });

  it("refuses misuse", () => {
    expect(() => new HttpParser("both")).toThrow(TypeError);
    const parser = parserWith("");
    expect(() => parser.expect("GET")).toThrow(/responses/);
    parser.end();
    expect(() => parser.write("G")).toThrow(/after end/);
  });
});
