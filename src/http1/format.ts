// Writes only what a strict parser accepts, so that a proxy cannot pass on what it forgave.

import {
  CODINGS,
  decideFraming,
  type FramingReporter,
  isChunked,
  LENGTH,
} from "../fields/decisions/framing";
import type { HeaderMapInit } from "../headers/header-init";
import type { HeaderMap } from "../headers/header-map";
import { CR, indexOfControl, isAllOf, LF, TOKEN } from "../syntax/byte-classes";
import { type Bytes, fromByteString, type Input, inputBytes } from "../syntax/bytes";
import type { Leniency, ParseWarning } from "../syntax/leniency";
import { splitList } from "../syntax/list";
import { excerpt, isByteString } from "../syntax/text";
import { editedCopy, type OutgoingFields, outgoingFields, writeHead } from "./outgoing-fields";
import { checkHost, isTarget, RESOURCE } from "./request-target";
import { AFTER_BARE_STATUS } from "./response";

/** What `formatRequest` writes. A parsed head is one. */
export interface RequestHeadInit {
  method: string;
  target: string;
  /** `"1.1"`, the default, or `"1.0"`. */
  version?: string;
  headers?: HeaderMapInit;
}

/** What `formatResponse` writes. A parsed head is one. */
export interface ResponseHeadInit {
  status: number;
  /** A byte string. Empty by default. */
  reason?: string;
  /** `"1.1"`, the default, or `"1.0"`. */
  version?: string;
  headers?: HeaderMapInit;
}

function refuse(what: string, value: unknown, rule: string): never {
  throw new TypeError(`Cannot write the ${what} ${excerpt(String(value))}: it must be ${rule}`);
}

/** What a parsed head has besides. */
interface Parsed {
  protocol?: string;
  warnings?: readonly ParseWarning[];
}

function tolerated({ warnings }: Parsed, leniency: Leniency): boolean {
  return warnings?.some(({ code }) => code === leniency) === true;
}

function checkVersion(version: string, head: Parsed): void {
  if (head.protocol && tolerated(head, "other-protocol")) refuse("protocol", head.protocol, "HTTP");
  if (version !== "1.1" && version !== "1.0") refuse("version", version, '"1.1" or "1.0"');
}

/** Refuses faults, but for those in `repairs`, which it collects. */
class FormatReporter implements FramingReporter {
  readonly found: Leniency[] = [];
  private readonly repairs: readonly Leniency[];

  constructor(repairs: readonly Leniency[]) {
    this.repairs = repairs;
  }

  tolerates(code: Leniency): boolean {
    return this.repairs.includes(code);
  }

  report(code: Leniency, field: string, problem: string): void {
    if (!this.tolerates(code)) throw this.error(code, field, problem);
    this.found.push(code);
  }

  error(_code: string, _field: string, problem: string): Error {
    return new TypeError(`Cannot write this head. ${problem}`);
  }
}

const LENGTH_REPAIRS: readonly Leniency[] = ["duplicate-content-length", "conflicting-framing"];
const ALL_REPAIRS: readonly Leniency[] = [
  "duplicate-content-length",
  "conflicting-framing",
  "invalid-transfer-encoding",
];

/** The fields with one unambiguous framing: the one that our parser read. */
function soundlyFramed(
  isRequest: boolean,
  version: string,
  fields: OutgoingFields,
  codingsWon: boolean,
): OutgoingFields {
  const lengths = fields.getAll(LENGTH);
  const codings = fields.getAll(CODINGS);
  if (lengths.length + codings.length === 0) return fields;
  const reporter = new FormatReporter(codingsWon ? LENGTH_REPAIRS : ALL_REPAIRS);
  const framing = decideFraming(isRequest, version, lengths, codings, reporter);
  // RFC 9112 §6.1.
  const mostChunked = version === "1.1" ? 1 : 0;
  if (codings.length > 0 && splitList(codings.join(", ")).filter(isChunked).length > mostChunked) {
    refuse(CODINGS, codings.join(", "), 'without "chunked" in HTTP/1.0, and never have it twice');
  }
  const { found } = reporter;
  if (found.length === 0) return fields;
  return editedCopy(fields, (headers) => {
    if (found.includes("invalid-transfer-encoding")) headers.delete(CODINGS);
    if (typeof framing === "string") headers.delete(LENGTH);
    else if (found.includes("duplicate-content-length")) headers.set(LENGTH, framing.length);
  });
}

/**
 * The bytes of a request's head. An untouched strict head comes back as it was, less any tab after
 * a framing field's value. What was only tolerated is repaired where that is unambiguous, and
 * otherwise throws a TypeError.
 */
export function formatRequest(head: RequestHeadInit): Bytes {
  const { method, target, version = "1.1" } = head;
  checkVersion(version, head as Parsed);
  if (typeof method !== "string" || !isAllOf(method, TOKEN)) refuse("method", method, "a token");
  if (typeof target !== "string" || !/^[!-~]+$/.test(target)) {
    refuse("target", target, "visible ASCII, as encodeURI makes it");
  }
  if (!isTarget(target)) refuse("target", target, RESOURCE);
  const fields = soundlyFramed(true, version, outgoingFields(head.headers), false);
  checkHost(version, fields, new FormatReporter([]));
  return writeHead(`${method} ${target} HTTP/${version}\r\n`, fields);
}

/** No 1xx or 204 may have them (RFC 9112 §6.1), but a length misleads llhttp only from 104 to 199. */
function dropsFraming(status: number, fields: OutgoingFields): boolean {
  if (status > 103 && status < 200) return true;
  return (status < 200 || status === 204) && fields.getAll(CODINGS).length > 0;
}

function deleteFraming(headers: HeaderMap): void {
  headers.delete(LENGTH);
  headers.delete(CODINGS);
}

/**
 * The bytes of a response's head. Repairs and refuses as `formatRequest` does, and leaves out the
 * framing fields that a 1xx or a 204 may not have.
 */
export function formatResponse(head: ResponseHeadInit): Bytes {
  const { status, reason = "", version = "1.1" } = head;
  if (!Number.isInteger(status) || status < 100 || status > 999) {
    refuse("status", status, "a whole number from 100 to 999");
  }
  if (typeof reason !== "string" || indexOfControl(reason) >= 0 || !isByteString(reason)) {
    refuse("reason", reason, "a byte string with no control character");
  }
  checkVersion(version, head as Parsed);
  const { headers } = head;
  const given = outgoingFields(headers);
  const isBare = reason === "" && headers !== undefined && AFTER_BARE_STATUS in headers;
  const phrase = isBare ? "" : ` ${reason}`;
  const fields = dropsFraming(status, given)
    ? editedCopy(given, deleteFraming)
    : soundlyFramed(false, version, given, tolerated(head as Parsed, "conflicting-framing"));
  return writeHead(`HTTP/${version} ${status}${phrase}\r\n`, fields);
}

/** One chunk of a chunked body. No data gives no bytes, since an empty chunk would end the body. */
export function formatChunk(data: Input): Bytes {
  const bytes = inputBytes(data);
  if (bytes.length === 0) return new Uint8Array(0);
  const sizeLine = `${bytes.length.toString(16)}\r\n`;
  const chunk = new Uint8Array(sizeLine.length + bytes.length + 2);
  chunk.set(fromByteString(sizeLine));
  chunk.set(bytes, sizeLine.length);
  chunk[chunk.length - 2] = CR;
  chunk[chunk.length - 1] = LF;
  return chunk;
}

/** The end of a chunked body. Throws a TypeError for a trailer that frames or routes a message. */
export function formatLastChunk(trailers?: HeaderMapInit): Bytes {
  const fields = outgoingFields(trailers);
  for (const name of [LENGTH, CODINGS, "Host"]) {
    if (fields.getAll(name).length > 0) refuse("trailer", name, "in the head");
  }
  return writeHead("0\r\n", fields);
}
