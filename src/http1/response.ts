import { REPORT_START_LINE_END, STATUS_LINE } from "../../assembly/layout";
import { type Deviations, NO_WARNINGS } from "../headers/deviations";
import type { Block, HeadSyntax } from "../headers/head-syntax";
import type { HeaderMap } from "../headers/header-map";
import { parseHead } from "../headers/parse-head";
import { type Defaults, defineDefaults, type ParseOptions, resolvePolicy } from "../headers/policy";
import { indexOfControl } from "../syntax/byte-classes";
import type { Input } from "../syntax/bytes";
import type { ParseError } from "../syntax/parse-error";
import { excerpt } from "../syntax/text";
import {
  checkSeparator,
  checkVersion,
  plainVersion,
  skipSpaces,
  versionNumber,
} from "./start-line";

/** The head of an HTTP/1 response. */
export interface ResponseHead extends Block {
  status: number;
  /** A byte string, which may be empty. */
  reason: string;
  /** Such as `"1.1"`. */
  version: string;
}

interface StatusLine {
  status: number;
  /** Undefined when not even a space follows the status. */
  reason: string | undefined;
  version: string;
}

const OPENING = "HTTP/";

/** The fields of responses whose status line stops at its digits, to write those back as sent. */
export const afterBareStatus: WeakSet<HeaderMap> = /* @__PURE__ */ new WeakSet();

function malformed(problem: string, offset: number, deviations: Deviations): ParseError {
  const advice = ' A response starts like "HTTP/1.1 200 OK".';
  return deviations.error("invalid-start-line", offset, `The status line ${problem}`, advice);
}

function checkOpening(
  byte: number,
  index: number,
  offset: number,
  deviations: Deviations,
): boolean {
  if (byte === OPENING.charCodeAt(index)) return index + 1 < OPENING.length;
  throw malformed(`does not start with "${OPENING}"`, offset + index, deviations);
}

/** RFC 9112 §4. */
function parse(line: string, offset: number, deviations: Deviations): StatusLine {
  for (let index = 0; checkOpening(line.charCodeAt(index), index, offset, deviations); ) index++;
  const versionEnd = `${line} `.indexOf(" ");
  const version = versionNumber(line.slice(0, versionEnd));
  if (version === undefined) throw malformed("has a malformed version", offset, deviations);
  const statusStart = skipSpaces(line, versionEnd);
  const reasonStart = statusStart + 4;
  if (!/^\d{3} ?$/.test(line.slice(statusStart, reasonStart))) {
    throw malformed("has no status of three digits", offset + statusStart, deviations);
  }

  checkVersion(version, offset, deviations);
  checkSeparator(offset + versionEnd, offset + statusStart, deviations);
  const control = indexOfControl(line, reasonStart);
  if (control >= 0) {
    const problem = `The reason phrase holds the control byte ${excerpt(line[control])}`;
    deviations.report("invalid-value", offset + control, problem);
  }
  return {
    status: Number(line.slice(statusStart, statusStart + 3)),
    reason: line.length < reasonStart ? undefined : line.slice(reasonStart).replace(/[\0\r]/g, " "),
    version,
  };
}

export const RESPONSE: HeadSyntax<ResponseHead, StatusLine> = {
  scan: STATUS_LINE,
  startLine: { parse, checkOpening },
  fromScan: (text, origin, words, headers, bodyOffset) => ({
    status:
      (text.charCodeAt(origin + 9) & 15) * 100 +
      (text.charCodeAt(origin + 10) & 15) * 10 +
      (text.charCodeAt(origin + 11) & 15),
    reason: text.slice(origin + "HTTP/1.1 200 ".length, origin + words[REPORT_START_LINE_END]),
    version: plainVersion(text, origin + "HTTP/1.1".length),
    headers,
    bodyOffset,
    warnings: NO_WARNINGS,
  }),
  fromLines({ status, reason, version }, { headers, bodyOffset, warnings }) {
    if (reason === undefined) afterBareStatus.add(headers);
    return { status, reason: reason ?? "", version, headers, bodyOffset, warnings };
  },
};

/** RFC 9112 §5.2 requires a client to accept folded lines. */
export const RESPONSE_DEFAULTS: Defaults = /* @__PURE__ */ defineDefaults("http", ["obs-fold"]);

/**
 * Parses the head of an HTTP/1 response. Of the deviations, only `obs-fold` is tolerated by
 * default. Checks syntax alone: `HttpParser` also judges the framing.
 *
 * @example parseResponse("HTTP/1.1 404 Not Found\r\n\r\n").status // 404
 */
export function parseResponse(input: Input, options?: ParseOptions): ResponseHead {
  return parseHead(RESPONSE, resolvePolicy(RESPONSE_DEFAULTS, options), input);
}
