import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { fromBytes, toBytes } from "../support/bytes";
import { readCorpusJson } from "../support/corpora";
import { describeEngines } from "../support/engines";
import { parsers } from "../support/heads";

const { HTTPParser, methods } = createRequire(import.meta.url)("_http_common");

// Node refuses some of these heads for their framing, which the parse functions do not judge. It
// is shown the framing fields under other names, so that it reads every head to its end.
const MASK = "Masked-";
const maskFraming = (input: string) =>
  input.replace(/\n(?=(content-length|transfer-encoding):)/gi, `\n${MASK}`);
const unmask = (name: string) => (name.startsWith(MASK) ? name.slice(MASK.length) : name);

/** What Node's llhttp reads in a head. */
function parseWithNode(kind: "request" | "response", input: string) {
  const parser = new HTTPParser();
  const type = kind === "request" ? HTTPParser.REQUEST : HTTPParser.RESPONSE;
  parser.initialize(type, {});
  const rawHeaders: string[] = [];
  let startLine: object | undefined;
  let earlyTarget = "";
  // Node hands over a head of many fields in batches, the first of them with the target.
  parser[HTTPParser.kOnHeaders] = (batch: string[], target: string) => {
    rawHeaders.push(...batch);
    earlyTarget += target;
  };
  parser[HTTPParser.kOnHeadersComplete] = (
    ...[major, minor, batch, method, target, status, reason]: never[]
  ) => {
    rawHeaders.push(...(batch ?? []));
    const version = `${major}.${minor}`;
    startLine =
      kind === "request"
        ? { version, method: methods[method], target: target ?? earlyTarget }
        : { version, status, reason };
    return 0;
  };
  const outcome = parser.execute(toBytes(maskFraming(input)));
  parser.close();
  if (outcome instanceof Error) throw outcome;
  return { startLine, rawHeaders: rawHeaders.map((item, i) => (i % 2 ? item : unmask(item))) };
}

describeEngines("captured heads", (engine) => {
  it.each([
    ["request", 257],
    ["response", 1379],
  ] as const)("every %s reads as in Node and is written back byte for byte", (kind, count) => {
    const heads = readCorpusJson<string[]>(`real-heads/${kind}s.json`);
    expect(heads).toHaveLength(count);
    for (const input of heads) {
      const { headers, bodyOffset, warnings, ...startLine } = parsers[kind](input, { engine });
      const node = parseWithNode(kind, input);
      expect(startLine, input).toEqual(node.startLine);
      expect([...headers].flat(), input).toEqual(node.rawHeaders);
      expect([bodyOffset, warnings], input).toEqual([input.length, []]);
      expect(fromBytes(headers.toBytes())).toBe(input.slice(input.indexOf("\n") + 1, -2));
    }
  });
});
