import { expect, it } from "vitest";
import { formatRequest, formatResponse, HttpParser } from "../../src/index";
import { fromBytes, toBytes } from "../support/bytes";
import { readEveryWay } from "../support/connection";
import { readCorpusJson } from "../support/corpora";
import { describeEngines } from "../support/engines";
import { parseErrorOf } from "../support/errors";

/**
 * Our strict verdict on each case that has a note or needs one of llhttp's leniencies: an error
 * code, "accepted", "upgrade" or "waits". Cases are listed as file:line,line.
 */
const VERDICTS: [verdict: string, reason: string, requests: string, responses?: string][] = [
  [
    "data-after-close",
    "no message follows a close, RFC 9112 §9.6",
    "connection:81,107,292,342,392",
    "connection:164,191,225,260",
  ],
  [
    "obs-fold",
    "a server may refuse a fold, RFC 9112 §5.2",
    "connection:481,576 invalid:686 sample:333,571 transfer-encoding:942",
  ],
  [
    "space-before-colon",
    "a server must refuse it, RFC 9112 §5.1",
    "connection:637 content-length:189",
  ],
  ["waits", "the head has not ended, and framing is judged on a whole one", "content-length:75"],
  ["waits", "the line has not ended, and a bare CR ends none", "content-length:519 invalid:490"],
  [
    "invalid-transfer-encoding",
    "a request's codings end in chunked, RFC 9112 §6.3",
    "content-length:229 transfer-encoding:495,530,613,644,680,713,840",
  ],
  ["invalid-transfer-encoding", '"chunked abc" is no coding', "", "transfer-encoding:389"],
  ["accepted", "any token is a method, RFC 9110 §9.1", "invalid:66,356"],
  [
    "accepted",
    "a target is any visible ASCII, left to the application",
    "transfer-encoding:751,793 uri:4,98,165,222",
  ],
  [
    "accepted",
    "empty lines before a start line are skipped",
    "",
    "connection:492,586 pipelining:4 sample:695",
  ],
  ["accepted", "servers omit the space before an empty reason", "", "sample:291"],
  ["upgrade", "CONNECT's declared length is read before the tunnel", "method:96"],
  [
    "invalid-name",
    "a name starts with neither CR nor a space",
    "invalid:181 lenient-header-value-relaxed:136",
  ],
  [
    "bare-lf",
    "a line ends in CRLF, RFC 9112 §2.2",
    "invalid:568 lenient-header-value-relaxed:66",
    "invalid:304,348 sample:351",
  ],
  [
    "invalid-value",
    "a value or reason holds no control byte, RFC 9110 §5.5",
    "lenient-header-value-relaxed:8,101 lenient-headers:6,34,109",
    "invalid:151",
  ],
  [
    "invalid-version",
    "only 1.0 and 1.1 have this syntax",
    "lenient-version:4",
    "invalid:195 lenient-version:4 sample:645",
  ],
  ["invalid-start-line", "a request line ends in its version, RFC 9112 §3", "sample:314,454"],
  [
    "invalid-chunk",
    "CRLF follows a size and its data, RFC 9112 §7.1",
    "transfer-encoding:1025,1140",
  ],
  ["chunk-size-padding", "no space follows a lone size, RFC 9112 §7.1", "transfer-encoding:1215"],
];

const idsOf = (side: string, places = "") =>
  [...places.matchAll(/(\S+):(\S+)/g)].flatMap(([, file, numbers]) =>
    numbers.split(",").map((line) => `${side}/${file}:${line}`),
  );
const verdicts = VERDICTS.flatMap(([verdict, reason, requests, responses]) =>
  [...idsOf("request", requests), ...idsOf("response", responses)].map((id) => ({
    id,
    verdict,
    reason,
  })),
);

const cases = readCorpusJson("llhttp/cases.json");
const isPlain = ({ note, leniency }) => !note && leniency.length === 0;

const KEYS = [
  "method",
  "target",
  "version",
  "status",
  "reason",
  "headers",
  "body",
  "trailers",
  "complete",
];
const asListed = (message) => Object.fromEntries(KEYS.map((key) => [key, message[key] ?? null]));

describeEngines("llhttp's fixtures", (engine) => {
  const read = ({ kind, input, finish }) =>
    readEveryWay(kind, input, { engine, lenient: ["missing-host"], open: !finish });

  it.each(cases.filter(isPlain))("agrees on $id", (fixture) => {
    const { input, expect: wanted, upgradeOffset } = fixture;
    let ours = read(fixture);
    if (wanted.error && !ours.error) {
      // llhttp fails at a byte. We wait for the line's end, or for the head's to judge framing.
      expect(read({ ...fixture, finish: true }).error?.code).toBe("incomplete");
      ours = read({ ...fixture, input: `${input.replace(/\r?\n?$/, "")}\r\n\r\n` });
      expect(ours.error?.code).not.toBe("incomplete");
    }
    // llhttp reports a head before it refuses its codings. We report no head that we refuse.
    const isRefusedLate = wanted.error === "Request has invalid `Transfer-Encoding`";
    expect(ours.messages.map(asListed)).toEqual(
      wanted.messages.slice(0, isRefusedLate ? -1 : undefined),
    );
    expect(ours.error !== undefined).toBe(wanted.error !== null);
    expect(ours.rest).toBe(wanted.upgrade ? input.slice(upgradeOffset) : undefined);
  });

  it("has one verdict for each other case", () => {
    const others = cases.filter((fixture) => !isPlain(fixture));
    expect(verdicts.map(({ id }) => id).sort()).toEqual(others.map(({ id }) => id).sort());
  });

  it.each(verdicts)("$id is $verdict: $reason", ({ id, verdict }) => {
    const { error, rest, messages } = read(cases.find((fixture) => fixture.id === id));
    const unrefused = messages.length > 0 ? "accepted" : "waits";
    expect(error?.code ?? (rest === undefined ? unrefused : "upgrade")).toBe(verdict);
  });
});

describeEngines("captured heads, forwarded", (engine) => {
  function headOf(side, input: string, lenient = false) {
    const parser = new HttpParser(side, { engine, lenient });
    parser.write(toBytes(input));
    return parser.next().head;
  }

  it("writes each request back byte for byte", () => {
    const inputs = readCorpusJson<string[]>("real-heads/requests.json");
    expect(inputs.map((input) => fromBytes(formatRequest(headOf("request", input))))).toEqual(
      inputs,
    );
  });

  it("writes each response back byte for byte, unless its framing is at fault", () => {
    let conflicts = 0;
    for (const input of readCorpusJson<string[]>("real-heads/responses.json")) {
      const forward = (lenient: boolean) =>
        fromBytes(formatResponse(headOf("response", input, lenient)));
      const lengths = input.match(/^Content-Length:.*\r\n/gm) ?? [];
      const conflicting = lengths.length > 0 && input.includes("\nTransfer-Encoding:");
      if (conflicting) conflicts++;
      if (!conflicting && lengths.length < 2) {
        expect(forward(false)).toBe(input);
        continue;
      }
      const isBodiless = /^HTTP\S+ [23]04/.test(input);
      if (new Set(lengths).size > 1) {
        expect(() => forward(true)).toThrow(/not one whole number/);
        continue;
      }
      const fault = lengths.length > 1 ? "duplicate-content-length" : "conflicting-framing";
      if (!isBodiless) expect(parseErrorOf(() => forward(false)).code).toBe(fault);
      let kept = conflicting ? 0 : 1;
      expect(forward(true)).toBe(
        input.replace(/^Content-Length:.*\r\n/gm, (line) => (kept-- > 0 ? line : "")),
      );
    }
    expect(conflicts).toBe(111);
  });
});
