// Writes only what a strict parser accepts, so that a proxy cannot pass on what it forgave.

import { CODINGS, type FramingReporter, isChunked, LENGTH } from "../fields/decisions/framing";
import type { FieldLine } from "../headers/field-store";
import type { HeaderMapInit } from "../headers/header-init";
import { HeaderMap } from "../headers/header-map";
import { writeField } from "../headers/write-field";
import { indexOfControl, isAllOf, TOKEN, VISIBLE } from "../syntax/byte-classes";
import { type Bytes, concatBytes, fromByteString, type Input, inputBytes } from "../syntax/bytes";
import type { Leniency, ParseWarning } from "../syntax/leniency";
import { splitList } from "../syntax/list";
import { equalsIgnoringCase, excerpt, isByteString } from "../syntax/text";
import { framingOf } from "./message-plan";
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

function asHeaderMap(init: HeaderMapInit | undefined): HeaderMap {
  return init instanceof HeaderMap ? init : new HeaderMap(init);
}

/** llhttp takes a tab after these values as part of them, and so frames the body differently. */
function isTabbedFraming(name: string, raw: string): boolean {
  const isFraming = equalsIgnoringCase(name, LENGTH) || equalsIgnoringCase(name, CODINGS);
  return isFraming && raw.includes("\t", raw.trimEnd().length);
}

/** A line's own bytes if they are strict, else a new line for its name and value. */
function strictLine({ name, value, raw }: FieldLine): string {
  const written = writeField(name, value, "http").raw;
  const isStrict =
    raw[name.length] === ":" && raw.endsWith("\r\n") && indexOfControl(raw) === raw.length - 2;
  return isStrict && !isTabbedFraming(name, raw) ? raw : written;
}

/** The fields and the empty line. Lines that were skipped are left out. */
function strictLines(headers: HeaderMap): string {
  let text = "";
  for (const line of HeaderMap.storeOf(headers).lines()) {
    if (line.name !== "") text += strictLine(line);
  }
  return `${text}\r\n`;
}

/** Refuses faults, but for those in `repairs`, which it collects. */
function formatReporter(repairs: readonly Leniency[], found: Leniency[]): FramingReporter {
  const error = (_code: string, _field: string, problem: string): Error =>
    new TypeError(`Cannot write this head. ${problem}`);
  return {
    tolerates: (code) => repairs.includes(code),
    report(code, field, problem) {
      if (!repairs.includes(code)) throw error(code, field, problem);
      found.push(code);
    },
    error,
  };
}

/** The fields with one unambiguous framing: the one that our parser read. */
function soundlyFramed(
  isRequest: boolean,
  version: string,
  headers: HeaderMap,
  codingsWon: boolean,
): HeaderMap {
  const repairs: Leniency[] = ["duplicate-content-length", "conflicting-framing"];
  if (!codingsWon) repairs.push("invalid-transfer-encoding");
  const found: Leniency[] = [];
  const reporter = formatReporter(repairs, found);
  const framing = framingOf(isRequest, version, headers, reporter);
  const codings = headers.get(CODINGS);
  // RFC 9112 §6.1.
  if (splitList(codings).filter(isChunked).length > (version === "1.1" ? 1 : 0)) {
    refuse(CODINGS, codings, 'without "chunked" in HTTP/1.0, and never have it twice');
  }
  if (found.length === 0) return headers;

  const repaired = new HeaderMap(headers, { dialect: headers.dialect });
  if (found.includes("invalid-transfer-encoding")) repaired.delete(CODINGS);
  if (typeof framing === "string") repaired.delete(LENGTH);
  else if (found.includes("duplicate-content-length")) repaired.set(LENGTH, framing.length);
  return repaired;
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
  if (typeof target !== "string" || !isAllOf(target, VISIBLE)) {
    refuse("target", target, "visible ASCII, as encodeURI makes it");
  }
  if (!isTarget(target)) refuse("target", target, RESOURCE);
  const headers = soundlyFramed(true, version, asHeaderMap(head.headers), false);
  checkHost(version, headers, formatReporter([], []));
  return fromByteString(`${method} ${target} HTTP/${version}\r\n${strictLines(headers)}`);
}

/** No 1xx or 204 may have them (RFC 9112 §6.1), but a length misleads llhttp only from 104 to 199. */
function dropsFraming(status: number, headers: HeaderMap): boolean {
  if (status > 103 && status < 200) return true;
  return (status < 200 || status === 204) && headers.has(CODINGS);
}

function withoutFraming(headers: HeaderMap): HeaderMap {
  const bare = new HeaderMap(headers, { dialect: headers.dialect });
  bare.delete(LENGTH);
  bare.delete(CODINGS);
  return bare;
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
  const given = asHeaderMap(head.headers);
  const isBare = reason === "" && AFTER_BARE_STATUS in (head.headers ?? given);
  const phrase = isBare ? "" : ` ${reason}`;
  const headers = dropsFraming(status, given)
    ? withoutFraming(given)
    : soundlyFramed(false, version, given, tolerated(head as Parsed, "conflicting-framing"));
  return fromByteString(`HTTP/${version} ${status}${phrase}\r\n${strictLines(headers)}`);
}

/** One chunk of a chunked body. No data gives no bytes, since an empty chunk would end the body. */
export function formatChunk(data: Input): Bytes {
  const bytes = inputBytes(data);
  if (bytes.length === 0) return new Uint8Array(0);
  return concatBytes([
    fromByteString(`${bytes.length.toString(16)}\r\n`),
    bytes,
    fromByteString("\r\n"),
  ]);
}

/** The end of a chunked body. Throws a TypeError for a trailer that frames or routes a message. */
export function formatLastChunk(trailers?: HeaderMapInit): Bytes {
  const fields = asHeaderMap(trailers);
  for (const [name] of fields) {
    if ([LENGTH, CODINGS, "Host"].some((banned) => equalsIgnoringCase(name, banned))) {
      refuse("trailer", name, "in the head");
    }
  }
  return fromByteString(`0\r\n${strictLines(fields)}`);
}
