import { isBlank, TOKEN } from "../../syntax/byte-classes";
import { type Cursor, EQUALS, QUOTE, SEMICOLON } from "../../syntax/cursor";
import { splitList } from "../../syntax/list";
import { lowerAscii } from "../../syntax/text";
import { type Field, fieldFromGrammar } from "../core/field";
import {
  cannotWrite,
  isToken,
  writeInteger,
  writeList,
  writeParam,
  writeToken,
} from "../core/write";
import { deltaSecondsIn } from "./shared/numbers";

/** The directives of a request or a response. Numbers are seconds. */
export interface CacheControl {
  public?: boolean;
  /** `true`, or the fields that it is limited to. */
  private?: boolean | string[];
  /** `true`, or the fields that it is limited to. */
  noCache?: boolean | string[];
  noStore?: boolean;
  noTransform?: boolean;
  maxAge?: number;
  sMaxAge?: number;
  /** `true` if any staleness will do. */
  maxStale?: boolean | number;
  minFresh?: number;
  mustRevalidate?: boolean;
  mustUnderstand?: boolean;
  proxyRevalidate?: boolean;
  onlyIfCached?: boolean;
  immutable?: boolean;
  staleWhileRevalidate?: number;
  staleIfError?: number;
  /** Other directives by their lower-case names: the argument, or `true`. */
  extensions?: Record<string, string | true>;
}

type Key = Exclude<keyof CacheControl, "extensions">;
type Argument = "none" | "seconds" | "optional seconds" | "optional fields";
type Setting = boolean | number | string[];

/** RFC 9111 §5.2, RFC 5861 and RFC 8246. */
const DIRECTIVES: ReadonlyMap<string, readonly [Key, Argument]> = /* @__PURE__ */ new Map([
  ["public", ["public", "none"]],
  ["private", ["private", "optional fields"]],
  ["no-cache", ["noCache", "optional fields"]],
  ["no-store", ["noStore", "none"]],
  ["no-transform", ["noTransform", "none"]],
  ["max-age", ["maxAge", "seconds"]],
  ["s-maxage", ["sMaxAge", "seconds"]],
  ["max-stale", ["maxStale", "optional seconds"]],
  ["min-fresh", ["minFresh", "seconds"]],
  ["must-revalidate", ["mustRevalidate", "none"]],
  ["must-understand", ["mustUnderstand", "none"]],
  ["proxy-revalidate", ["proxyRevalidate", "none"]],
  ["only-if-cached", ["onlyIfCached", "none"]],
  ["immutable", ["immutable", "none"]],
  ["stale-while-revalidate", ["staleWhileRevalidate", "seconds"]],
  ["stale-if-error", ["staleIfError", "seconds"]],
]);

function readSeconds(cursor: Cursor, argument = ""): number | undefined {
  const exact = deltaSecondsIn(argument);
  if (exact !== undefined) return exact;
  if (cursor.strict) cursor.fail("a number of seconds");
  // A negative time means stale (RFC 9111 §4.2.1), and a fraction is dropped.
  const [, minus, whole] = /^(-?)(\d+)(?:\.\d+)?$/.exec(argument) ?? [];
  return minus ? 0 : deltaSecondsIn(whole);
}

/** Undefined if the argument has no meaning, which must not cost the directives after it. */
function readSetting(
  cursor: Cursor,
  kind: Argument,
  argument: string | undefined,
): Setting | undefined {
  if (kind === "seconds") return readSeconds(cursor, argument);
  if (argument === undefined) return true;
  if (kind === "optional seconds") return readSeconds(cursor, argument);
  if (kind === "none") return cursor.strict ? cursor.fail("no argument") : true;
  const fields = splitList(lowerAscii(argument));
  if (fields.every(isToken)) return fields.length > 0 ? fields : true;
  return cursor.strict ? cursor.fail("a list of field names") : true;
}

/** The first of two counts, except that a restriction is never narrowed. */
function merge(earlier: Setting | undefined, later: Setting): Setting {
  if (!Array.isArray(earlier)) return earlier ?? later;
  if (!Array.isArray(later)) return later;
  for (const field of later) earlier.push(field);
  return earlier;
}

function readDirective(cursor: Cursor, directives: CacheControl): void {
  const name = cursor.lowerToken("a directive");
  cursor.skipStraySpace();
  let argument: string | undefined;
  if (cursor.eat(EQUALS)) {
    cursor.skipStraySpace();
    argument = cursor.strict || cursor.atQuoted() ? cursor.tokenOrQuoted() : cursor.run(TOKEN);
    // A restriction whose list of fields never closes applies to all of them.
    if (!cursor.strict && argument === "" && cursor.peek() === QUOTE) cursor.until(",");
    cursor.skipStraySpace();
  }
  // Senders also separate directives by ";" or by a space alone.
  if (cursor.strict || !(cursor.eat(SEMICOLON) || isBlank(cursor.text.charCodeAt(cursor.at - 1))))
    cursor.expectMemberEnd();

  const known = DIRECTIVES.get(name);
  if (known) {
    const settings = directives as Record<Key, Setting | undefined>;
    const setting = readSetting(cursor, known[1], argument);
    if (setting !== undefined) settings[known[0]] = merge(settings[known[0]], setting);
  } else {
    directives.extensions ??= Object.create(null) as Record<string, string | true>;
    directives.extensions[name] ??= argument ?? true;
  }
}

function parse(cursor: Cursor): CacheControl {
  const directives: CacheControl = {};
  cursor.eachMember(() => readDirective(cursor, directives));
  return directives;
}

function writeDirective(name: string, kind: Argument, setting: Setting): string {
  if (setting === true && kind !== "seconds") return name;
  if (kind === "optional fields") return `${name}="${writeList(setting as string[], writeToken)}"`;
  return kind === "none"
    ? cannotWrite(setting, "true or false")
    : `${name}=${writeInteger(setting as number)}`;
}

function format({ extensions = {}, ...settings }: CacheControl): string {
  const written: string[] = [];
  for (const [key, setting] of Object.entries(settings)) {
    const [name, [, kind]] =
      [...DIRECTIVES].find(([, known]) => known[0] === key) ??
      cannotWrite(key, "a known directive, or in extensions");
    if (setting !== undefined && setting !== false)
      written.push(writeDirective(name, kind, setting));
  }
  for (const [name, argument] of Object.entries(extensions)) {
    if (DIRECTIVES.has(writeToken(name).toLowerCase()))
      cannotWrite(name, "given by its own property");
    written.push(argument === true ? name : writeParam(name, argument));
  }
  return written.join(", ");
}

/**
 * Cache-Control: what caches may do. RFC 9111 §5.2.
 *
 *     Cache-Control = #( token [ "=" ( token / quoted-string ) ] )
 *
 * @example cacheControl.parse("public, max-age=60") // { public: true, maxAge: 60 }
 */
export const cacheControl: Field<CacheControl> = /* @__PURE__ */ fieldFromGrammar({
  name: "Cache-Control",
  repeats: "join",
  parse,
  format,
});
