// Every reader of a value, and shapes of value that are hard on some grammar.

import { FIELD_TABLE } from "../../test/support/field-table.js";

const repeating =
  (unit, start = "", end = "") =>
  (length) =>
    start + unit.repeat(length / unit.length) + end;

function numbered(unit, start = "") {
  return (length) => {
    const units = [start];
    for (let used = 0; used < length; used += units.at(-1).length) units.push(unit(units.length));
    return units.join("");
  };
}

/** Each makes a value of about `length` characters. */
export const SHAPES = {
  "one token": repeating("a", "", "\x7f"),
  digits: repeating("1", "", "x"),
  blanks: repeating(" ", "a", "b"),
  words: repeating("a "),
  commas: repeating(", "),
  members: repeating("a,"),
  "bad members": repeating("@,"),
  "bad weights": repeating("a/b;q=x,"),
  "distinct members": numbered((at) => `k${at}=1,`),
  semicolons: repeating(";", "a/b"),
  parameters: numbered((at) => `;k${at}=1`, "a/b"),
  "bad parameters": repeating(";=", "a=b"),
  "auth parameters": numbered((at) => `k${at}="v", `, "Digest "),
  "nested comments": (length) => "(".repeat(length / 2) + ")".repeat(length / 2),
  "unclosed comments": repeating("a (,"),
  "unclosed quote": repeating('\\",', 'a="'),
  quotes: repeating('"'),
  "quoted escapes": repeating("\\\\", '"', '"'),
  "unclosed brackets": repeating("<,"),
  "unclosed literals": repeating("a@[,"),
  "unclosed routes": repeating("<@a,"),
  ids: repeating("<a@b>"),
  groups: repeating("a:"),
  dots: repeating("a.", "", "@"),
  subtags: repeating("-a", "a", "!"),
  "path segments": repeating("/%41", "http://a", " x"),
  ranges: numbered((at) => `${at * 2}-${at * 2},`, "bytes="),
  "entity tags": repeating('W/"a",'),
  "cookie dates": repeating("1 ", "a=b; Expires="),
  "unclosed words": repeating("=?a?q?"),
  "one long word": repeating("=41", "=?utf-8?q?", "?="),
  "adjacent words": repeating("=?utf-8?b?QQ?= "),
  "words in unknown charsets": numbered((at) => `=?x${at}?q?a?=`),
  "percent escapes": repeating("%e9", "a;filename*=latin1''"),
  "inner list": repeating("a ", "(", ")"),
  "byte sequence": repeating("QUFB", ":", ":"),
  "display string": repeating("%c3%a9", '%"', '"'),
  clauses: repeating("from (a) with b c "),
  "authentication results": repeating("; a=b (c) d.e=f", "a"),
  "dotted properties": repeating("a .", "a; b=c "),
  tags: numbered((at) => `k${at}=a b;`),
  "bare URIs": repeating("http:a,"),
  "list names": repeating("=?a?q?(b)?= ", "", "<a.b>"),
  "null paths": repeating("()", "<", ">"),
  recipients: repeating("Final-Recipient: a; <b>\n c\n"),
  directives: numbered((at) => `k${at} a b;`),
  "alternative services": repeating('h%33="a:1";ma=1,'),
  "long origin": repeating("a.", "a://", "/ /"),
  addresses: repeating("[::1]:1,1.2.3.4,"),
  "high bytes": repeating("\xe9a"),
};

function fieldReaders(prefix, exports, modes) {
  const fields = Object.entries(exports).filter(([, field]) => field.tryParse);
  return fields.flatMap(([name, field]) =>
    Object.entries(modes).map(([mode, options]) => [
      prefix + name + mode,
      (value) => field.parse(value, options),
    ]),
  );
}

/** By name. Each returns, or throws a ParseError. */
export function valueReaders({ charset, fields, mail, structured }) {
  const modes = { "": {}, " (strict)": { strict: true } };
  const { contentType, contentDisposition } = fields;
  const request = (name, value) => ({ method: "GET", headers: { [name]: value } });
  return Object.fromEntries([
    ...fieldReaders("", fields, modes),
    // A valid start takes each shape past the point where the grammar would refuse it.
    ...FIELD_TABLE.map(({ name, value: example }) => [
      `${name} after its example`,
      (value) => fields[name].parse(example + value),
    ]),
    ...fieldReaders("mail ", mail, modes),
    ...fieldReaders("mail ", { contentType, contentDisposition }, { "": { dialect: "mime" } }),
    ...["parseItem", "parseList", "parseDictionary"].map((name) => [name, structured[name]]),
    ...["decodeWords", "encodeWords", "decodeValue", "decodeExtValue"].map((name) => [
      name,
      charset[name],
    ]),
    ...["splitList", "splitSetCookie", "safeFilename", "decodeBasic"].map((name) => [
      name,
      fields[name],
    ]),
    ["parseDeliveryStatus", mail.parseDeliveryStatus],
    ["negotiateType", (value) => fields.negotiateType(value, ["a/b", "text/html"])],
    ["negotiateLanguage", (value) => fields.negotiateLanguage(value, ["a", "en-GB"])],
    ["negotiateEncoding", (value) => fields.negotiateEncoding(value, ["a", "gzip"])],
    // It writes the value back, and so refuses what no header can hold.
    ["addVary", (value) => fields.addVary(value.replace(/[^\t -~]/g, "?"), "Origin")],
    ["readCookies", (value) => fields.readCookies({ cookie: value })],
    ...["x-forwarded-for", "forwarded"].map((field) => [
      `clientAddress by ${field}`,
      (value) =>
        fields.clientAddress({ [field]: value }, "::1", { trust: ["::/0", "0.0.0.0/0"], field }),
    ]),
    ["matchMediaType", (value) => fields.matchMediaType("a/*", value)],
    ["resolveRange", (value) => fields.resolveRange(request("range", value), { size: 2 ** 40 })],
    [
      "evaluatePreconditions",
      (value) => fields.evaluatePreconditions(request("if-match", value), { etag: '"b"' }),
    ],
  ]);
}
