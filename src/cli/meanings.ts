// The meaning of each known field, in words.

import * as http from "../fields/index";
import * as mail from "../mail/fields/index";
import type { Dialect } from "../syntax/dialect";
import { duration, instant, size } from "./words";

/** Items that are false or empty are left out. */
type Items = (string | false | undefined)[];

export interface Meaning {
  readonly field: Pick<http.Field<unknown>, "name" | "parse" | "read">;
  /** Throws a ParseError if the value is malformed. */
  explain(value: string, dialect: Dialect): Items;
}

function meaning<Value>(
  field: Pick<http.Field<Value, unknown>, "name" | "parse" | "read">,
  say: (value: Value) => Items = () => [],
): Meaning {
  return { field, explain: (value, dialect) => say(field.parse(value, { dialect })) };
}

const pairs = (params: object): string[] =>
  Object.entries(params).map(([name, value]) => (value === true ? name : `${name} = ${value}`));
const withParams = (item: string, params: object): string =>
  pairs(params).length > 0 ? `${item} (${pairs(params).join(", ")})` : item;
const entityTag = ({ tag, weak }: http.EntityTag): string =>
  `${weak ? "weak" : "strong"} tag ${tag}`;

function ranking(choices: http.Weighted[]): Items {
  const weights = [...new Set(choices.map(({ q }) => q))].sort((a, b) => b - a);
  if (weights.length === 1 && weights[0] > 0) return [];
  return weights.map((weight, rank) => {
    const values = choices.filter(({ q }) => q === weight).map(({ value }) => value);
    return `${weight === 0 ? "refuses" : rank === 0 ? "prefers" : "then"} ${values.join(", ")}`;
  });
}

const DIRECTIVES: Record<string, string> = {
  public: "any cache may store",
  private: "not for shared caches",
  noCache: "revalidate before each use",
  noStore: "never store",
  maxAge: "stale after",
  sMaxAge: "in shared caches stale after",
  mustRevalidate: "never use once stale",
  immutable: "never changes while fresh",
};

function directive([key, value]: [string, unknown]): Items {
  if (key === "extensions") return pairs(value as object);
  const words = DIRECTIVES[key] ?? key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  if (typeof value === "number") return [`${words} ${duration(value)}`];
  return [Array.isArray(value) ? `${words}: ${value.join(", ")}` : words];
}

function cookieTerms(cookie: http.SetCookie): Items {
  const { maxAge, expires } = cookie;
  const byDate = expires ? `expires ${instant(expires)}` : "lasts for the session";
  return [
    `${cookie.name} = ${cookie.value}`,
    maxAge === undefined ? byDate : maxAge > 0 ? `lasts ${duration(maxAge)}` : "deleted now",
    cookie.domain && `for ${cookie.domain} and its subdomains`,
    cookie.path && `under ${cookie.path}`,
    cookie.secure && "HTTPS only",
    cookie.httpOnly && "hidden from scripts",
    cookie.sameSite && `same-site ${cookie.sameSite}`,
    cookie.partitioned && "partitioned",
  ];
}

function credentials({ scheme, token68, params }: http.Auth): Items {
  const user = scheme === "basic" && token68 && `user ${http.decodeBasic(token68).user}`;
  return [`${scheme} scheme`, user, ...pairs(params)];
}

function byteRange(range: http.RangeSpec, unit: string): string {
  if ("suffix" in range) return `the last ${range.suffix} ${unit}`;
  return `${unit} ${range.first} to ${range.last ?? "the end"}`;
}

function address(entry: mail.Address): string {
  if ("group" in entry) return `group ${entry.group}: ${entry.members.map(address).join(", ")}`;
  return entry.name ? `${entry.name} <${entry.address}>` : entry.address;
}

const contentMeanings = (): Meaning[] => [
  meaning(http.contentType, ({ type, params }) => [type, ...pairs(params)]),
  meaning(http.contentDisposition, ({ type, filename, params }) => [
    type,
    ...pairs(params).filter((pair) => !/^filename\b/.test(pair)),
    filename !== undefined && `filename = ${filename}`,
  ]),
  meaning(http.contentMd5, (digest) => [`MD5 ${Buffer.from(digest).toString("hex")}`]),
];

const httpMeanings = (): Meaning[] => [
  meaning(http.accept, (ranges) =>
    ranking(ranges.map(({ type, params, q }) => ({ value: withParams(type, params), q }))),
  ),
  ...[http.acceptCharset, http.acceptEncoding, http.acceptLanguage, http.te].map((field) =>
    meaning(field, ranking),
  ),
  ...[http.date, http.lastModified, http.ifModifiedSince, http.ifUnmodifiedSince].map((field) =>
    meaning(field, (date) => [instant(date)]),
  ),
  meaning(http.expires, (date) => [date.getTime() === 0 ? "already stale" : instant(date)]),
  meaning(http.retryAfter, (wait) => [typeof wait === "number" ? duration(wait) : instant(wait)]),
  meaning(http.age, (seconds) => [duration(seconds)]),
  meaning(http.contentLength, (bytes) => [size(bytes)]),
  meaning(http.cacheControl, (directives) => Object.entries(directives).flatMap(directive)),
  meaning(http.etag, (tag) => [entityTag(tag)]),
  ...[http.ifMatch, http.ifNoneMatch].map((field) =>
    meaning(field, (tags) => (tags === "*" ? ["any version"] : tags.map(entityTag))),
  ),
  meaning(http.ifRange, (since) => [since instanceof Date ? instant(since) : entityTag(since)]),
  meaning(http.range, ({ unit, ranges }) => ranges.map((range) => byteRange(range, unit))),
  meaning(http.contentRange, ({ unit, first, last, size: total }) => [
    first === undefined ? "no such range" : byteRange({ first, last }, unit),
    total === undefined ? "total unknown" : `${total} in all`,
  ]),
  meaning(http.cookie, (cookies) => cookies.map(([name, value]) => `${name} = ${value}`)),
  meaning(http.setCookie, cookieTerms),
  meaning(http.strictTransportSecurity, ({ maxAge, includeSubDomains, preload }) => [
    maxAge > 0 ? `HTTPS only for ${duration(maxAge)}` : "ends HTTPS only",
    includeSubDomains && "subdomains too",
    preload && "may be preloaded",
  ]),
  ...[http.authorization, http.proxyAuthorization].map((field) => meaning(field, credentials)),
  ...[http.wwwAuthenticate, http.proxyAuthenticate].map((field) =>
    meaning(field, (all) => all.map(({ scheme, params }) => withParams(scheme, params))),
  ),
  meaning(http.link, (links) => links.map(({ target, params }) => withParams(target, params))),
  meaning(http.forwarded, (hops) => hops.map((hop, index) => withParams(`hop ${index + 1}`, hop))),
  meaning(http.via, (hops) => hops.map((hop) => `${hop.by} over ${hop.protocol}/${hop.version}`)),
  meaning(http.warning, (warnings) => warnings.map(({ code, text }) => `${code} ${text}`)),
  meaning(http.host, ({ host, port }) => (port === undefined ? [] : [host, `port ${port}`])),
  ...[http.userAgent, http.server].map((field) =>
    meaning(field, (items) =>
      items.map((item) => "product" in item && `${item.product} ${item.version ?? ""}`.trim()),
    ),
  ),
  ...[
    ...[http.acceptRanges, http.allow, http.connection, http.contentEncoding, http.expect],
    ...[http.contentLanguage, http.pragma, http.trailer, http.transferEncoding, http.vary],
    ...[http.location, http.contentLocation, http.referer, http.from],
    ...[http.maxForwards, http.upgrade],
  ].map((field) => meaning<unknown>(field)),
];

const mailMeanings = (): Meaning[] => [
  ...[mail.from, mail.to, mail.cc, mail.bcc, mail.replyTo, mail.sender].map((field) =>
    meaning(field, (entries) => entries.map(address)),
  ),
  meaning(mail.returnPath, (path) => [path === "" ? "never bounced" : `bounces go to ${path}`]),
  meaning(mail.listId, ({ name, id }) => [address({ name, address: id })]),
  meaning(mail.listUnsubscribe, (uris) => uris),
  meaning(mail.received, ({ from, by, date }) => [
    from && `from ${from}`,
    by && `by ${by}`,
    date && instant(date),
  ]),
  meaning(mail.authenticationResults, ({ authservId, results }) => [
    authservId && `according to ${authservId}`,
    ...results.map(({ method, result }) => `${method} ${result}`),
  ]),
  meaning(mail.dkimSignature, ({ d, s }) => [d && `names the signer ${d}`, s && `selector ${s}`]),
  meaning(mail.date, (date) => [instant(date.instant)]),
  ...[mail.messageId, mail.contentId, mail.references, mail.inReplyTo].map((field) =>
    meaning<unknown>(field),
  ),
];

/** The lists whose tolerant grammar drops a malformed member without a word. */
export const skipsBadMembers = (name: string): boolean =>
  /^(accept(-\w+)?|te|cache-control|connection|allow|vary|trailer|content-(encoding|language)|upgrade|via|link|forwarded)$/i.test(
    name,
  );

const tables: Partial<Record<Dialect, Map<string, Meaning>>> = {};

/** Undefined for a field that headwire has no grammar for. */
export function meaningOf(name: string, dialect: Dialect): Meaning | undefined {
  tables[dialect] ??= new Map(
    [...contentMeanings(), ...(dialect === "http" ? httpMeanings() : mailMeanings())].map(
      (entry) => [entry.field.name.toLowerCase(), entry],
    ),
  );
  return tables[dialect].get(name.toLowerCase());
}
