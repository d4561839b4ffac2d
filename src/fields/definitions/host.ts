// RFC 9110 §7.2 and RFC 3986 §3.2.2:
//
//     Host = uri-host [ ":" port ]

import type { Cursor } from "../../syntax/cursor";
import { type Field, fieldFromGrammar } from "../core/field";
import { cannotWrite, writeInteger, writeText } from "../core/write";
import { parseIpv6 } from "./shared/ip-address";

/** The meaning of a Host. */
export interface Host {
  /** In lower case. An IPv6 address keeps its brackets. */
  host: string;
  port?: number;
}

function isUriHost(name: string): boolean {
  if (!name.startsWith("[")) return !/[^\w.~!$&'()*+,;=%-]|%(?![\da-f]{2})/i.test(name);
  const literal = name.slice(1, -1);
  return (
    name.endsWith("]") &&
    (parseIpv6(literal) !== undefined || /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i.test(literal))
  );
}

/** Splits `host[:port]`, or gives undefined if it is not one. The port may be empty. */
export function splitAuthority(authority: string): [host: string, port: string] | undefined {
  const colon = authority.indexOf(":", authority.indexOf("]") + 1);
  const name = colon < 0 ? authority : authority.slice(0, colon);
  const port = colon < 0 ? "" : authority.slice(colon + 1);
  return isUriHost(name) && !/\D/.test(port) ? [name, port] : undefined;
}

const PLAIN_HOST = /^[\w.-]*(?::[1-5]?\d{0,4})?$/;

/** Whether `text` is `host[:port]`. Either may be empty. */
export function isHost(text: string): boolean {
  return PLAIN_HOST.test(text) || Number(splitAuthority(text)?.[1]) <= 65_535;
}

function parse(cursor: Cursor): Host {
  const start = cursor.at;
  const [name, port] = splitAuthority(cursor.until("")) ?? [];
  if (name === undefined || Number(port) > 65_535) {
    cursor.at = start;
    cursor.fail("a host name or address, and a port up to 65535,");
  }
  return port ? { host: name.toLowerCase(), port: Number(port) } : { host: name.toLowerCase() };
}

/**
 * Host: the authority that a request is for. Always strict.
 *
 * @example host.parse("[::1]:8080") // { host: "[::1]", port: 8080 }
 */
export const host: Field<Host> = /* @__PURE__ */ fieldFromGrammar({
  name: "Host",
  alwaysStrict: true,
  parse,
  format({ host: name, port }) {
    if (!isUriHost(writeText(name)))
      cannotWrite(name, "an ASCII name, or an address with IPv6 in brackets");
    return port === undefined ? name : `${name}:${writeInteger(port)}`;
  },
});
