import type { SetCookie } from "../set-cookie";
import { readUsualCookieDate } from "./cookie-date";
import { MAX_DELTA_SECONDS } from "./numbers";

const ATTRIBUTES = [
  /[Pp]ath=\/[!-:<-~]*/,
  /[Dd]omain=\.?[a-z\d][a-z\d.-]*/,
  /[Ee]xpires=(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d[ -][A-Z][a-z][a-z][ -]\d\d(?:\d\d)? \d\d:\d\d:\d\d GMT/,
  /[Mm]ax-[Aa]ge=\d+/,
  /[Hh]ttp[Oo]nly/,
  /[Ss]ecure|SameSite=(?:Lax|Strict|None)/,
  /(?![DEHMPSdehmps])[A-Za-z]+=\w*/,
];

function plainLine(): RegExp {
  const attribute = ATTRIBUTES.map(({ source }) => source).join("|");
  return new RegExp(`^[!-:<>-~]+=[!-:<-~]*(?:; ?(?:${attribute})){0,8};?$`);
}

/** No stray spaces, and no attribute that needs checking. No piece holds a ";", so time is linear. */
const PLAIN: RegExp = /* @__PURE__ */ plainLine();

/** Within PLAIN, an attribute's first letter tells which it is. */
function applyAttribute(cookie: SetCookie, line: string, at: number, end: number): void {
  switch (line.charCodeAt(at) | 0x20) {
    case 0x70:
      cookie.path = line.substring(at + "path=".length, end);
      break;
    case 0x64: {
      const start = at + "domain=".length;
      cookie.domain = line.substring(line.charCodeAt(start) === 0x2e ? start + 1 : start, end);
      break;
    }
    case 0x65: {
      const expires = readUsualCookieDate(line, at + "expires=".length, end);
      if (expires) cookie.expires = expires;
      break;
    }
    case 0x6d:
      cookie.maxAge = Math.min(
        Number(line.substring(at + "max-age=".length, end)),
        MAX_DELTA_SECONDS,
      );
      break;
    case 0x68:
      cookie.httpOnly = true;
      break;
    case 0x73:
      if (end - at === "secure".length) cookie.secure = true;
      else if (line[end - 1] === "x") cookie.sameSite = "lax";
      else cookie.sameSite = line[end - 1] === "t" ? "strict" : "none";
      break;
    default: {
      const equals = line.indexOf("=", at);
      cookie.extensions ??= Object.create(null) as Record<string, string>;
      cookie.extensions[line.substring(at, equals).toLowerCase()] = line.substring(equals + 1, end);
    }
  }
}

function pieceEnd(line: string, from: number): number {
  const semicolon = line.indexOf(";", from);
  return semicolon < 0 ? line.length : semicolon;
}

/** A Set-Cookie line as servers nearly always write it, or undefined for any other. */
export function parsePlainSetCookie(line: string): SetCookie | undefined {
  if (!PLAIN.test(line)) return undefined;
  const equals = line.indexOf("=");
  let end = pieceEnd(line, equals);
  const cookie: SetCookie = {
    name: line.substring(0, equals),
    value: line.substring(equals + 1, end),
  };
  while (end + 1 < line.length) {
    const at = line.charCodeAt(end + 1) === 0x20 ? end + 2 : end + 1;
    end = pieceEnd(line, at);
    applyAttribute(cookie, line, at, end);
  }
  return cookie;
}
