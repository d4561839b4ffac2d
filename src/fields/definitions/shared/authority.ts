// RFC 3986 §3.2.2 and §3.2.3:
//
//     uri-host [ ":" port ]

import { parseIpv6 } from "./ip-address";

export function isUriHost(name: string): boolean {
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
