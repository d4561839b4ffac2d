// What a head says about its body and about the connection after it. RFC 9112 §3.2, §6 and §9.3.

import {
  CODINGS,
  decideFraming,
  type Framing,
  type FramingJudge,
  followsHttp11,
  LENGTH,
} from "../fields/framing";
import { HeaderMap } from "../headers/header-map";
import { splitList } from "../syntax/list";
import { equalsIgnoringCase } from "../syntax/text";
import type { RequestHead } from "./request";
import type { ResponseHead } from "./response";

export interface MessagePlan {
  readonly framing: Framing;
  readonly keepAlive: boolean;
  /** Whether what follows the message is, or is offered to be, another protocol. */
  readonly upgrades: boolean;
}

const CLOSE = 1;
const KEEP_ALIVE = 2;
const UPGRADE = 4;

function connectionOption(option: string): number {
  if (option === "keep-alive" || equalsIgnoringCase(option, "keep-alive")) return KEEP_ALIVE;
  if (equalsIgnoringCase(option, "close")) return CLOSE;
  return equalsIgnoringCase(option, "upgrade") ? UPGRADE : 0;
}

function connectionOptions(headers: HeaderMap): number {
  const value = headers.get("connection");
  if (value === undefined) return 0;
  const only = connectionOption(value);
  return only || splitList(value).reduce((all, option) => all | connectionOption(option), 0);
}

function persists(version: string, options: number): boolean {
  return !(options & CLOSE) && (followsHttp11(version) || (options & KEEP_ALIVE) !== 0);
}

export function framingOf(
  isRequest: boolean,
  version: string,
  headers: HeaderMap,
  judge: FramingJudge,
): Framing {
  const store = HeaderMap.storeOf(headers);
  if (isRequest && store.count(LENGTH) + store.count(CODINGS) === 0) return "none";
  return decideFraming(isRequest, version, store.getAll(LENGTH), store.getAll(CODINGS), judge);
}

/** After a close-delimited body or conflicting framing, no next message can be trusted. */
function allowsNextMessage(framing: Framing, headers: HeaderMap): boolean {
  return framing !== "close" && !(framing === "chunked" && headers.has(LENGTH));
}

export function checkHost(version: string, headers: HeaderMap, judge: FramingJudge): void {
  const hosts = HeaderMap.storeOf(headers).count("host");
  if (hosts > 1) throw judge.error("duplicate-host", "Host", "The request has more than one Host");
  if (hosts === 0 && followsHttp11(version)) {
    judge.report("missing-host", "Host", "The request has no Host");
  }
}

export function planRequest(head: RequestHead, judge: FramingJudge): MessagePlan {
  const { method, version, headers } = head;
  const framing = framingOf(true, version, headers, judge);
  checkHost(version, headers, judge);
  const options = connectionOptions(headers);
  const offersUpgrade = options & UPGRADE && followsHttp11(version) && headers.get("upgrade");
  return {
    framing,
    keepAlive: persists(version, options) && allowsNextMessage(framing, headers),
    upgrades: method === "CONNECT" || Boolean(offersUpgrade),
  };
}

/** Whether another response to the same request follows. */
export function isInterim(status: number): boolean {
  return status >= 100 && status < 200 && status !== 101;
}

/** `method` is that of the request which the response answers. */
export function planResponse(
  head: ResponseHead,
  method: string | undefined,
  judge: FramingJudge,
): MessagePlan {
  const { status, version, headers } = head;
  if (isInterim(status)) return { framing: "none", keepAlive: true, upgrades: false };
  const upgrades = status === 101 || (method === "CONNECT" && status >= 200 && status < 300);
  const isBodiless = upgrades || method === "HEAD" || status === 204 || status === 304;
  const framing = isBodiless ? "none" : framingOf(false, version, headers, judge);
  const keepAlive = persists(version, connectionOptions(headers));
  return { framing, keepAlive: keepAlive && allowsNextMessage(framing, headers), upgrades };
}
