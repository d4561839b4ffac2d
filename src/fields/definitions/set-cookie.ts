import { indexOfControl, SPACE } from "../../syntax/byte-classes";
import { type Cursor, SEMICOLON } from "../../syntax/cursor";
import { lowerAscii } from "../../syntax/text";
import { type Field, type FieldOptions, fieldFromGrammar, unlessMalformed } from "../core/field";
import { fieldValues, type HeaderSource } from "../core/header-source";
import { cannotWrite, writeInteger, writeText, writeToken } from "../core/write";
import { readCookiePair, readExactCookiePair, writeCookiePair } from "./cookie";
import { parseCookieDate } from "./shared/cookie-date";
import { writeHttpDate } from "./shared/http-date";
import { deltaSecondsIn } from "./shared/numbers";
import { parsePlainSetCookie } from "./shared/plain-set-cookie";

/** The meaning of one Set-Cookie line. */
export interface SetCookie {
  name: string;
  /** As sent: nothing is percent-decoded, and quotes stay. */
  value: string;
  expires?: Date;
  /** Seconds. 0 or less deletes the cookie. */
  maxAge?: number;
  /** In lower case, with no leading dot. */
  domain?: string;
  path?: string;
  secure?: boolean;
  httpOnly?: boolean;
  sameSite?: "strict" | "lax" | "none";
  partitioned?: boolean;
  /** Other attributes by their lower-case names: the value, or `true`. */
  extensions?: Record<string, string | true>;
}

const KNOWN_ATTRIBUTE = /^(expires|max-age|domain|path|secure|httponly|samesite|partitioned)$/i;

/** Applies an attribute as a browser does (RFC 6265 §5.2), and tells whether §4.1.1 allows it. */
function applyAttribute(
  cookie: SetCookie,
  name: string,
  given: string | undefined,
  strict: boolean,
): boolean {
  const value = given ?? "";
  switch (name) {
    case "expires": {
      const expires = parseCookieDate(value);
      if (expires) cookie.expires = expires;
      return strict && expires?.toUTCString().slice(3) === value.slice(3);
    }
    case "max-age": {
      const isNegative = value.startsWith("-");
      const seconds = deltaSecondsIn(isNegative ? value.slice(1) : value);
      if (seconds !== undefined) cookie.maxAge = isNegative ? 0 - seconds : seconds;
      return seconds !== undefined && !isNegative;
    }
    case "domain":
      if (value !== "" && value !== ".")
        cookie.domain = lowerAscii(value.startsWith(".") ? value.slice(1) : value);
      return strict && value !== "" && !/[^a-z\d.-]|\.\.|\.$/i.test(value);
    case "path":
      if (value.startsWith("/")) cookie.path = value;
      else if (cookie.path !== undefined) delete cookie.path;
      return given !== undefined;
    case "samesite": {
      const mode = value.toLowerCase();
      const isKnown = mode === "strict" || mode === "lax" || mode === "none";
      if (isKnown) cookie.sameSite = mode;
      else if (cookie.sameSite !== undefined) delete cookie.sameSite;
      return isKnown;
    }
    case "secure":
      cookie.secure = true;
      return given === undefined;
    case "httponly":
      cookie.httpOnly = true;
      return given === undefined;
    case "partitioned":
      cookie.partitioned = true;
      return given === undefined;
    case "":
      return false;
    default:
      cookie.extensions ??= Object.create(null) as Record<string, string | true>;
      cookie.extensions[name] = given ?? true;
      return true;
  }
}

function parse(cursor: Cursor): SetCookie {
  const { strict, text } = cursor;
  const [name, value] = strict ? readExactCookiePair(cursor) : readCookiePair(cursor);
  if (!name) cursor.fail("a name and '='");
  // Browsers ignore such a cookie, where some would otherwise cut it short.
  if (indexOfControl(text) >= 0 || (strict && /[^ -~]/.test(text.trim())))
    cursor.fail("printable characters");
  const cookie: SetCookie = { name, value };
  while (cursor.eat(SEMICOLON)) {
    if (strict) cursor.expect(SPACE);
    const [attribute, content] = readCookiePair(cursor);
    const given = attribute === undefined ? undefined : content;
    const isValid = applyAttribute(cookie, lowerAscii(attribute ?? content), given, strict);
    if (strict && !isValid) cursor.fail("a valid attribute");
  }
  return cookie;
}

function writeAttribute(name: string, value: string): string {
  return /;|^\s|\s$/.test(writeText(value))
    ? cannotWrite(value, "free of ';' and of outer spaces")
    : `${name}=${value}`;
}

function format(cookie: SetCookie): string {
  const { expires, maxAge, domain, path, sameSite, extensions = {} } = cookie;
  const parts = [writeCookiePair(cookie.name, cookie.value)];
  if (expires !== undefined) parts.push(`Expires=${writeHttpDate(expires)}`);
  if (expires !== undefined && expires.getUTCFullYear() < 1601)
    cannotWrite(expires, "in 1601 or later");
  if (maxAge !== undefined) parts.push(`Max-Age=${writeInteger(Math.max(maxAge, 0))}`);
  if (domain !== undefined) parts.push(writeAttribute("Domain", domain));
  if (path !== undefined) parts.push(writeAttribute("Path", path));
  if (path !== undefined && !path.startsWith("/")) cannotWrite(path, 'a path that starts with "/"');
  if (cookie.secure) parts.push("Secure");
  if (cookie.httpOnly) parts.push("HttpOnly");
  if (sameSite !== undefined) {
    parts.push(
      `SameSite=${writeToken(sameSite)[0].toUpperCase()}${sameSite.slice(1).toLowerCase()}`,
    );
  }
  if (cookie.partitioned) parts.push("Partitioned");
  for (const [name, value] of Object.entries(extensions)) {
    if (KNOWN_ATTRIBUTE.test(writeToken(name))) cannotWrite(name, "given by its own property");
    parts.push(value === true ? name : writeAttribute(name, value));
  }
  return parts.join("; ");
}

function setCookieField(): Field<SetCookie, SetCookie[]> {
  const line = fieldFromGrammar({
    name: "Set-Cookie",
    parse,
    parsePlain: parsePlainSetCookie,
    format,
  });
  function read(headers: HeaderSource, options?: FieldOptions): SetCookie[] | undefined {
    const values = fieldValues(headers, line.name);
    if (values.length === 0) return undefined;
    return values.flatMap((value) =>
      options?.strict ? line.parse(value, options) : (line.tryParse(value) ?? []),
    );
  }
  return {
    ...line,
    read,
    tryRead: (headers, options) => unlessMalformed(() => read(headers, options)),
  };
}

/**
 * Set-Cookie: one cookie a line. `read` gives them all, and unless strict it skips a line that
 * browsers ignore. Of two attributes with one name the last counts. RFC 6265 §4.1 and §5.2.
 *
 * @example setCookie.format({ name: "id", value: "7", httpOnly: true }) // "id=7; HttpOnly"
 */
export const setCookie: Field<SetCookie, SetCookie[]> = /* @__PURE__ */ setCookieField();
