// A shortcut for the commonest request. It reads the scan's index where it lies, and makes no string.

import { CLASS_TABLE, RECORD_BYTES, REPEATED, SLOT_BYTES } from "../../assembly/layout";
import { COMMON_NAMES } from "../engine/common-names";
import type { Scanner } from "../engine/scanner";
import { HeaderMap } from "../headers/header-map";
import { IndexedFields, offsetIn } from "../headers/indexed-fields";
import { DOMAIN } from "../syntax/codes";
import type { RequestHead } from "./request";

const LOWER_CASE = 0x20202020;
const HOST = /* @__PURE__ */ COMMON_NAMES.indexOf("Host");
const CONNECTION = /* @__PURE__ */ COMMON_NAMES.indexOf("Connection");
const LENGTH = /* @__PURE__ */ COMMON_NAMES.indexOf("Content-Length");
const CODINGS = /* @__PURE__ */ COMMON_NAMES.indexOf("Transfer-Encoding");

/** A name of letters, digits, dots and hyphens, and maybe a port of up to four digits. */
function isPlainHost(memory: Uint8Array, from: number, to: number): boolean {
  let at = from;
  while (at < to && memory[CLASS_TABLE + memory[at]] & DOMAIN) at++;
  if (at === to) return true;
  if (memory[at] !== 0x3a || to - at > 5) return false;
  while (++at < to) if ((memory[at] - 0x30) >>> 0 > 9) return false;
  return true;
}

function isKeepAlive(view: DataView, from: number, to: number): boolean {
  return (
    to - from === "keep-alive".length &&
    (view.getInt32(from) | LOWER_CASE) === 0x6b656570 &&
    view.getUint8(from + 4) === 0x2d &&
    (view.getInt32(from + 5) | LOWER_CASE) === 0x616c6976 &&
    (view.getUint8(from + 9) | 0x20) === 0x65
  );
}

/** Whether a request is sure to be sound, to have no body, and to leave its connection open. */
export function isPlainRequest(head: RequestHead, scanner: Scanner): boolean {
  const fields = HeaderMap.storeOf(head.headers);
  if (!(fields instanceof IndexedFields) || fields.generation !== scanner.generation) return false;
  const { memory, view } = scanner;
  const { position } = fields;
  const slots = position - SLOT_BYTES;
  if (memory[slots + LENGTH] | memory[slots + CODINGS]) return false;
  const { length } = head.method;
  const isConnect = length === "CONNECT".length && head.method === "CONNECT";
  const isForPath = memory[position + length + 1] === 0x2f && !isConnect;
  if (!isForPath || head.version !== "1.1") return false;

  const host = memory[slots + HOST];
  const connection = memory[slots + CONNECTION];
  if (host === 0 || host === REPEATED || connection === REPEATED) return false;
  let bounds = view.getInt32(slots - host * RECORD_BYTES, true);
  if (!isPlainHost(memory, position + offsetIn(bounds), position + offsetIn(bounds >> 16)))
    return false;
  if (connection === 0) return true;
  bounds = view.getInt32(slots - connection * RECORD_BYTES, true);
  return isKeepAlive(view, position + offsetIn(bounds), position + offsetIn(bounds >> 16));
}
