// The charset that content declares by itself.

import { toByteString } from "../syntax/bytes";
import { tellingLabel } from "./aliases";
import { hasUtf8Mark } from "./damaged-utf8";
import { decoderFor } from "./decoders";

/** A browser looks at 1,024 bytes, but mail programs put long styles first. */
export const META_BYTES = 16_384;

/** A comment or a `<meta>`, of which the end of the text may close either. */
const MARKUP = /<!--.*?(?:-->|$)|<meta[\s/][^>]*/gis;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*)))?/g;

/** The label that a byte order mark stands for. */
export function markedLabel(start: Uint8Array): string | undefined {
  if (hasUtf8Mark(start)) return "utf-8";
  const [first, second, third, fourth] = start;
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xff && second === 0xfe)
    return third === 0 && fourth === 0 ? "utf-32le" : "utf-16le";
  return first === 0 && second === 0 && third === 0xfe && fourth === 0xff ? "utf-32be" : undefined;
}

function labelOfTag(tag: string): string | undefined {
  const values = new Map<string, string>();
  for (const [, name, double, single, bare] of tag.toLowerCase().matchAll(ATTRIBUTE)) {
    if (!values.has(name)) values.set(name, double ?? single ?? bare ?? "");
  }
  const isType = values.get("http-equiv")?.trim() === "content-type";
  const content = isType ? values.get("content")?.match(/charset\s*=\s*(.*)/s)?.[1] : undefined;
  return (values.get("charset") ?? content)?.match(/[\w.:-]+/)?.[0];
}

/** Leaves out what follows the last tag that starts as `<meta>` does, since a string is slow to make. */
function throughLastMeta(bytes: Uint8Array): Uint8Array {
  let at = bytes.length - 3;
  for (; at >= 0; at--) {
    if (bytes[at] === 0x3c && (bytes[at + 1] | 0x20) === 0x6d && (bytes[at + 2] | 0x20) === 0x65)
      break;
  }
  return bytes.subarray(0, at < 0 ? 0 : bytes.indexOf(0x3e, at) + 1 || undefined);
}

/** The label in the first `<meta>` that has one: HTML §13.2.3.2. */
export function metaLabel(start: Uint8Array): string | undefined {
  for (const [markup] of toByteString(throughLastMeta(start)).matchAll(MARKUP)) {
    const label = markup[1] === "!" ? undefined : labelOfTag(markup);
    if (label === undefined) continue;
    // Text whose tags read as ASCII is not UTF-16, and HTML forbids UTF-7.
    const encoding = decoderFor(tellingLabel(label) ?? "utf-8")?.encoding ?? "";
    return /^utf-(16|7)/.test(encoding) ? undefined : label;
  }
  return undefined;
}
