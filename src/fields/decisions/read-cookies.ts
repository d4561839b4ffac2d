import { tryDecodePercents } from "../../charset/percent-utf8";
import { QUOTE } from "../../syntax/cursor";
import { fieldValues, type HeaderSource } from "../core/header-source";
import { PairScanner } from "../definitions/shared/cookie-pairs";

function unquotedValue({ text, valueStart, valueEnd }: PairScanner): string {
  const isQuoted =
    valueEnd - valueStart > 1 &&
    text.charCodeAt(valueStart) === QUOTE &&
    text.charCodeAt(valueEnd - 1) === QUOTE;
  return isQuoted ? text.slice(valueStart + 1, valueEnd - 1) : text.slice(valueStart, valueEnd);
}

/**
 * A request's cookies by name. Of two with one name the first counts, and one with no name is left
 * out. A value loses its quotes, and is percent-decoded if it is valid as such. It never throws.
 *
 * @example readCookies({ cookie: "id=7; name=Ren%C3%A9e" }).get("name") // "Renée"
 */
export function readCookies(headers: HeaderSource): Map<string, string> {
  const cookies = new Map<string, string>();
  for (const line of fieldValues(headers, "cookie")) {
    let percent = line.indexOf("%");
    const pair = new PairScanner(line);
    while (pair.next()) {
      if (!pair.hasEquals || pair.nameStart === pair.nameEnd) continue;
      const name = pair.name();
      if (cookies.has(name)) continue;
      const value = unquotedValue(pair);
      if (percent >= 0 && percent < pair.valueStart) percent = line.indexOf("%", pair.valueStart);
      const hasEscapes = percent >= 0 && percent < pair.valueEnd;
      cookies.set(name, hasEscapes ? (tryDecodePercents(value) ?? value) : value);
    }
  }
  return cookies;
}
