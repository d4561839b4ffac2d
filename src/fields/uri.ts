// Fields that hold a URI reference, which is neither resolved nor decoded. RFC 3986 §4.1.

import { indexOfControl } from "../syntax/byte-classes";
import type { Cursor } from "../syntax/cursor";
import { type Field, fieldFromGrammar } from "./field";
import { splitAuthority } from "./host";
import { cannotWrite, writeText } from "./write";

function isUriReference(text: string): boolean {
  if (/[^\w.~!$&'()*+,;=:@/?#[\]%-]|%(?![\da-f]{2})/i.test(text)) return false;
  if (text.indexOf("#") !== text.lastIndexOf("#")) return false;
  const firstDelimiter = text.search(/[:/?#]/);
  const hasScheme = text[firstDelimiter] === ":";
  if (hasScheme && !/^[a-z][a-z\d+.-]*:/i.test(text)) return false;
  const rest = hasScheme ? text.slice(firstDelimiter + 1) : text;
  const [withSlashes = ""] = /^\/\/[^/?#]*/.exec(rest) ?? [];
  const hostStart = Math.max(withSlashes.indexOf("@") + 1, 2);
  if (/[[\]]/.test(withSlashes.slice(0, hostStart) + rest.slice(withSlashes.length))) return false;
  return splitAuthority(withSlashes.slice(hostStart)) !== undefined;
}

export function checkUri(cursor: Cursor, uri: string): string {
  const isValid = cursor.strict ? isUriReference(uri) : indexOfControl(uri) < 0;
  return isValid ? uri : cursor.fail("a URI reference");
}

export function writeUri(uri: string): string {
  return isUriReference(writeText(uri))
    ? uri
    : cannotWrite(uri, "a URI reference, as encodeURI makes it");
}

function uriField(name: string, takesFragment: boolean): Field<string> {
  return fieldFromGrammar({
    name,
    parse(cursor) {
      const uri = checkUri(cursor, cursor.until(""));
      return cursor.strict && !takesFragment && uri.includes("#")
        ? cursor.fail("no fragment")
        : uri;
    },
    format: writeUri,
  });
}

/** Location: where to go next, or what was created. It may be relative. RFC 9110 §10.2.2. */
export const location: Field<string> = /* @__PURE__ */ uriField("Location", true);

/** Content-Location: the resource that this content represents. RFC 9110 §8.7. */
export const contentLocation: Field<string> = /* @__PURE__ */ uriField("Content-Location", false);

/** Referer: where the request's target came from. RFC 9110 §10.1.3. */
export const referer: Field<string> = /* @__PURE__ */ uriField("Referer", false);
