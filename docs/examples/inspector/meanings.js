// What each field means, as lines of text.

import { decodeValue } from "headwire/charset";
import * as http from "headwire/fields";
import * as mail from "headwire/mail";

const byName = (exports) =>
  Object.values(exports)
    .filter((field) => field.tryParse)
    .map((field) => [field.name.toLowerCase(), field]);

const FIELDS = {
  http: new Map(byName(http)),
  mime: new Map(byName({ type: http.contentType, disposition: http.contentDisposition, ...mail })),
};

const DURATIONS = /^(maxAge|sMaxAge|maxStale|minFresh|staleWhileRevalidate|staleIfError)$/;
const UNITS = { day: 86400, hour: 3600, minute: 60 };

const words = (key) => key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function duration(seconds) {
  const [unit, length] = Object.entries(UNITS).find(([, length]) => seconds >= length) ?? [
    "second",
    1,
  ];
  return (seconds / length).toLocaleString("en", { style: "unit", unit, unitDisplay: "long" });
}

function phrase(value) {
  if (value instanceof Date) return value.toUTCString();
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (Array.isArray(value)) return value.map(phrase).join(", ");
  if (typeof value !== "object") return decodeValue(String(value));
  if ("address" in value) return value.name ? `${value.name} <${value.address}>` : value.address;
  if ("members" in value) return `${value.group} (${phrase(value.members) || "no members"})`;
  if ("instant" in value) return phrase(value.instant);
  const { params, ...properties } = value;
  // The `filename` property is the decoded form of those two parameters.
  const others = Object.entries(params ?? {}).filter(
    ([key]) => !(key === "filename" || key === "filename*") || !properties.filename,
  );
  return [...Object.entries(properties), ...others]
    .filter(([, item]) => item !== undefined && item !== false)
    .map(([key, item]) => {
      if (key === "type" || key === "value") return phrase(item);
      if (DURATIONS.test(key) && Number.isFinite(item)) return `${words(key)}: ${duration(item)}`;
      return item === true ? words(key) : `${words(key)}: ${phrase(item)}`;
    })
    .join(" · ");
}

function meaningOf(name, value, dialect) {
  const field = FIELDS[dialect].get(name.toLowerCase());
  if (!field) return { meaning: [decodeValue(value, { words: dialect === "mime" })] };
  try {
    const parsed = field.parse(value, { dialect });
    if (field === http.cookie) return { meaning: parsed.map((pair) => phrase(pair.join(" = "))) };
    if (field === http.setCookie) {
      const { name, value, ...attributes } = parsed;
      return { meaning: [`${name} = ${value}`, attributes].map(phrase) };
    }
    return { meaning: [parsed].flat().map(phrase) };
  } catch (error) {
    if (!(error instanceof http.ParseError)) throw error;
    return { meaning: [], fault: error.message };
  }
}

/** `{ name, sent, meaning, fault? }` for each line of a HeaderMap. */
export function describeFields(headers) {
  return [...headers].map(([name, value]) => ({
    name: decodeValue(name),
    sent: decodeValue(value),
    ...meaningOf(name, value, headers.dialect),
  }));
}
