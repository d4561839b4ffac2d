// Reads generated heads through the public API, whole and cut. It runs in any runtime.

import { createRandom } from "../../fuzz/random.js";
import { bytesOf, chunksOf, generateHead } from "./generate.js";
import { plainError, plainHead, referenceHead } from "./reference-head.js";

export const HEAD_KINDS = ["request", "response", "block", "mime"];

function firstEvent(parser, chunks, type) {
  for (const chunk of chunks) {
    parser.write(chunk);
    for (let event = parser.next(); event; event = parser.next()) {
      if (event.type === type) return event;
    }
  }
  throw new Error(`No "${type}" event came`);
}

function readWhole(library, kind, bytes, options) {
  if (kind === "request") return library.parseRequest(bytes, options);
  if (kind === "response") return library.parseResponse(bytes, options);
  return library.parseHeaders(bytes, { ...options, dialect: kind === "mime" ? "mime" : "http" });
}

/** A connection also judges what the head means. The generated requests have no Host. */
function readFromConnection(library, kind, chunks, { lenient, engine }) {
  const needsCode = kind === "request" && lenient !== true;
  const options = { engine, lenient: needsCode ? [...(lenient || []), "missing-host"] : lenient };
  const { head } = firstEvent(new library.HttpParser(kind, options), chunks, "head");
  const warnings = head.warnings.filter(({ code }) => code !== "missing-host");
  return plainHead({ ...head, warnings });
}

function readAsTrailers(library, chunks, options) {
  const start = bytesOf("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n");
  const parser = new library.HttpParser("response", options);
  return [...firstEvent(parser, [start, ...chunks], "end").trailers];
}

/** The ways to read a head that apply to this one, as `[name, read, expected]`. */
function waysToRead(library, kind, text, options, random) {
  const expected = referenceHead(kind, text, options);
  const whole = () => readWhole(library, kind, bytesOf(text), options);
  const chunks = chunksOf(random, text);
  const ways = [["whole", () => plainHead(whole()), expected]];
  const codes = (expected.warnings ?? [expected.error]).map(({ code }) => code);
  const hasEmptyLine = /(^|\n)\r?\n/.test(text);

  if (expected.headers?.length > 0) {
    const [name] = random.pick(expected.headers);
    const lower = (other) => other.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    const values = expected.headers.filter(([other]) => lower(other) === lower(name));
    ways.push(["by name", () => whole().headers.getAll(name), values.map(([, value]) => value)]);
  }
  if (kind === "mime" && hasEmptyLine) {
    const read = async () => [...(await library.parseMessage(chunks, options)).headers];
    const asMail = referenceHead(kind, text, { ...options, isMail: true });
    ways.push(["cut, as mail", read, asMail.headers ?? asMail]);
  } else if (kind === "block" && hasEmptyLine && codes.length === 0) {
    ways.push([
      "cut, as trailers",
      () => readAsTrailers(library, chunks, options),
      expected.headers,
    ]);
  } else if (kind === "request" || kind === "response") {
    const isPlainTarget =
      (expected.target ?? "/").startsWith("/") && !codes.includes("invalid-target");
    if (isPlainTarget && /\n\r?\n/.test(text) && !codes.includes("incomplete")) {
      ways.push(["cut", () => readFromConnection(library, kind, chunks, options), expected]);
    }
  }
  return ways;
}

/**
 * Yields `{ way, text, lenient, actual, expected }` for each reading of `count` heads. `library` has
 * the main entry point's exports and `parseMessage`.
 */
export async function* headTrials(library, { kind, seed, count, engine }) {
  const random = createRandom(seed);
  for (let index = 0; index < count; index++) {
    const { text, lenient } = generateHead(random, kind);
    for (const [way, read, expected] of waysToRead(
      library,
      kind,
      text,
      { lenient, engine },
      random,
    )) {
      let actual;
      try {
        actual = await read();
      } catch (thrown) {
        actual = thrown instanceof library.ParseError ? plainError(thrown) : `threw ${thrown}`;
      }
      yield { way, text, lenient, actual, expected };
    }
  }
}
