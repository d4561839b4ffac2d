import type { CharsetOptions } from "../../charset/decode";
import type { Dialect } from "../../syntax/dialect";
import { equalsIgnoringCase } from "../../syntax/text";

interface MapOfLines {
  readonly dialect: Dialect;
  getAll(name: string): string[];
}

interface FetchHeaders {
  get(name: string): string | null | undefined;
  getSetCookie?(): string[];
}

type HeaderRecord = { readonly [name: string]: string | number | readonly string[] | undefined };

type Fields = MapOfLines | FetchHeaders | HeaderRecord;

/** A `HeaderMap`, Fetch `Headers`, Node's `req.headers`, or a message that has one as `headers`. */
export type HeaderSource = Fields | { readonly headers: Fields };

/** A parsed head, a Fetch `Request`, Node's `req`, or anything of their shape. */
export interface RequestLike {
  readonly method?: string | undefined;
  readonly headers: Fields;
}

/** A field named "headers" is a string or an array, so it is never taken for a message's. */
function fieldsOf(source: HeaderSource): HeaderSource {
  const { headers } = source as { headers?: unknown };
  const isMessage = typeof headers === "object" && headers !== null && !Array.isArray(headers);
  return isMessage ? (headers as HeaderSource) : source;
}

export function dialectOf(source: HeaderSource): Dialect | undefined {
  const fields = fieldsOf(source) as MapOfLines;
  return typeof fields.getAll === "function" ? fields.dialect : undefined;
}

/** How a message's text is decoded, if the fields are those of one. */
export function charsetsOf(source: HeaderSource): CharsetOptions | undefined {
  const fields = fieldsOf(source) as MapOfLines & { charsets?: CharsetOptions };
  return typeof fields.getAll === "function" ? fields.charsets : undefined;
}

function fromRawHeaders(raw: readonly string[], name: string): string[] {
  const values: string[] = [];
  for (let at = 0; at < raw.length; at += 2) {
    if (equalsIgnoringCase(raw[at], name)) values.push(raw[at + 1]);
  }
  return values;
}

function fromFetchHeaders(headers: FetchHeaders, name: string): string[] {
  if (headers.getSetCookie && equalsIgnoringCase(name, "set-cookie")) return headers.getSetCookie();
  const value = headers.get(name);
  return value === null || value === undefined ? [] : [value];
}

function fromRecord(record: HeaderRecord, name: string): string[] {
  const values: string[] = [];
  for (const key of Object.keys(record)) {
    if (key !== name && !equalsIgnoringCase(key, name)) continue;
    const given = record[key] ?? [];
    if (Array.isArray(given)) for (const value of given) values.push(String(value));
    else values.push(String(given));
  }
  return values;
}

/** The values of a field's lines, as far as the source keeps lines apart. */
export function fieldValues(source: HeaderSource, name: string): string[] {
  const fields = fieldsOf(source) as MapOfLines & FetchHeaders;
  const { rawHeaders } = source as { rawHeaders?: unknown };
  // Node's `req.headers` drops some repeats. Adapters that imitate `req` leave `rawHeaders` empty.
  if (fields !== source && Array.isArray(rawHeaders) && rawHeaders.length > 0) {
    return fromRawHeaders(rawHeaders, name);
  }
  if (typeof fields.get !== "function") return fromRecord(fields as unknown as HeaderRecord, name);
  // workerd's Headers have a `getAll` too, which throws for all but Set-Cookie.
  return fields.dialect === undefined ? fromFetchHeaders(fields, name) : fields.getAll(name);
}

/** Those of `names` that no line has, as they were given. */
export function missingFields(headers: HeaderSource, names: readonly string[]): string[] {
  return names.filter((name) => fieldValues(headers, name).length === 0);
}
