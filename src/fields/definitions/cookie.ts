import { SPACE } from "../../syntax/byte-classes";
import { type Cursor, END, SEMICOLON } from "../../syntax/cursor";
import { trimBlanks } from "../../syntax/text";
import { type Field, fieldFromGrammar } from "../core/field";
import { cannotWrite, isToken, writeList, writeText, writeToken } from "../core/write";

export type CookiePair = [name: string, value: string];

/** `*cookie-octet`, in quotes or not. RFC 6265 §4.1.1. */
function isCookieValue(value: string): boolean {
  const isQuoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
  return !/[^!-~]|[",;\\]/.test(isQuoted ? value.slice(1, -1) : value);
}

/** `name=value` up to a ";", each trimmed. Quotes mean nothing here. With no "=", there is no name. */
export function readCookiePair(cursor: Cursor): [name: string | undefined, value: string] {
  const { text, at: start } = cursor;
  const semicolon = text.indexOf(";", start);
  const end = semicolon < 0 ? text.length : semicolon;
  let equals = start;
  while (equals < end && text.charCodeAt(equals) !== 0x3d) equals++;
  cursor.at = end;
  if (equals === end) return [undefined, trimBlanks(text, start, end)];
  return [trimBlanks(text, start, equals), trimBlanks(text, equals + 1, end)];
}

export function readExactCookiePair(cursor: Cursor): CookiePair {
  const start = cursor.at;
  const [name, value] = readCookiePair(cursor);
  const length = cursor.at - start;
  const sent = cursor.peek() === END ? trimBlanks(cursor.text, start).length : length;
  if (isToken(name) && isCookieValue(value) && sent === name.length + 1 + value.length)
    return [name, value];
  cursor.at = start;
  return cursor.fail("a token, '=' and a value with no space, comma, backslash or inner quote");
}

export function writeCookiePair(name: string, value: string): string {
  if (!isCookieValue(writeText(value)))
    cannotWrite(value, "a cookie value, as encodeURIComponent makes it");
  return `${writeToken(name)}=${value}`;
}

function parse(cursor: Cursor): CookiePair[] {
  const pairs: CookiePair[] = [];
  do {
    if (cursor.strict) {
      if (pairs.length > 0) cursor.expect(SPACE);
      pairs.push(readExactCookiePair(cursor));
    } else {
      const pair = readCookiePair(cursor);
      // Browsers send a cookie that has no name as its value alone.
      pair[0] ??= "";
      if (pair[0] !== "" || pair[1] !== "") pairs.push(pair as CookiePair);
    }
  } while (cursor.eat(SEMICOLON));
  return pairs;
}

/**
 * Cookie: the cookies that a client returns, with repeats. Nothing is percent-decoded, and quotes
 * stay part of a value. RFC 6265 §4.2.
 *
 * @example new Map(cookie.parse("id=7; theme=dark")).get("theme") // "dark"
 */
export const cookie: Field<CookiePair[], CookiePair[], readonly Readonly<CookiePair>[]> =
  /* @__PURE__ */ fieldFromGrammar({
    name: "Cookie",
    repeats: "join",
    parse,
    format: (pairs) => writeList(pairs, ([name, value]) => writeCookiePair(name, value), "; "),
  });
