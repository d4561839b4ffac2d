// Messages that repeat one thing `n` times. growth.js times them, counted-growth.js counts their
// work, and test/hostile/growth.test.ts checks their results.
import {
  bytesOf,
  CHUNKED,
  CLOSE,
  cut,
  FIELD,
  level,
  MULTIPART,
  outcomeOf,
  REQUEST,
  readConnection,
  readForm,
  readMail,
  readMailbox,
  readUpload,
  rewriteMail,
  times,
  URLENCODED,
} from "./inputs.js";

const limits = { headBytes: Infinity, headFields: Infinity, parts: Infinity, depth: Infinity };
const UPGRADE = `${REQUEST}Connection: upgrade\r\nUpgrade: x\r\n\r\n`;
const LONG_BOUNDARY = "b".repeat(70);
const ENVELOPE = "From - Mon Jul 01 10:00:00 2024\n";
const one = () => 1;

/** `size` is the usual `n`. The limits are lifted, so that ten times as much gets through. */
function pattern(
  read,
  size,
  text,
  expected,
  { chunkBytes = Infinity, countsLevels = false, ...options } = {},
) {
  return {
    size,
    expected,
    countsLevels,
    input: (n) => bytesOf(text(n)),
    run: (library, bytes, engine) =>
      outcomeOf(() => read(library, cut(bytes, chunkBytes), { limits, engine, ...options })),
  };
}

function withFields(use) {
  return (library, [bytes], options) =>
    use(library.http.parseHeaders(bytes, options).headers, library);
}

const lookUpAll = withFields((map) => [...map].filter(([name]) => map.get(name) === "v").length);
const editAll = withFields((map) => {
  for (const [name] of map) {
    map.set(name, "w");
    map.append(`${name}-new`, "w");
    map.delete(name);
  }
  return map.toBytes().filter((byte) => byte === 0x0a).length;
});
const countKeys = withFields((map) => Object.keys(map.toObject()).length);
const countCookies = withFields((map, { fields }) => fields.setCookie.read(map).length);
const removeNamed = withFields((map, { http }) => {
  http.removeHopByHop(map);
  return map.size;
});

const BYTEWISE = { chunkBytes: 1 };
const LIVE = { live: true };
const LEVELS = { countsLevels: true };
const LENIENT = { lenient: true };
const distinct = (n) => times(n, (at) => `F${at}: v\r\n`);
const head =
  (unit, start = "") =>
  (n) =>
    `${REQUEST}${start}${unit.repeat(n)}\r\n\r\n`;
const part = (unit) => (n) => `${FIELD}\r\n${unit.repeat(n)}${CLOSE}`;
const encoded = (encoding, unit) => (n) =>
  `Content-Transfer-Encoding: ${encoding}\r\n\r\n${unit.repeat(n)}`;
const named = (parameters) => (n) => `Content-Disposition: attachment${parameters(n)}\r\n\r\n`;
const readQuery = readForm(URLENCODED);

// biome-ignore format: a table
export const MESSAGE_PATTERNS = {
  "head: a value byte by byte": pattern(readConnection, 10_000, head("a", "A: "), one, BYTEWISE),
  "head: a method byte by byte": pattern(readConnection, 10_000, (n) => `${"A".repeat(n)}${REQUEST}\r\n`, one, BYTEWISE),
  "head: fields byte by byte": pattern(readConnection, 1000, (n) => `${REQUEST}${distinct(n)}\r\n`, one, BYTEWISE),
  "head: empty lines first": pattern(readConnection, 10_000, (n) => `${"\r\n".repeat(n)}${REQUEST}\r\n`, one),
  "head: endless folds": pattern(readConnection, 10_000, head("\r\n a", "A: a"), one, LENIENT),
  "head: endless blanks": pattern(readConnection, 200_000, head(" ", "A: a"), one),
  "head: lines without a colon": pattern(readConnection, 10_000, head("\nx", "A: a"), one, LENIENT),
  "head: control bytes": pattern(readConnection, 100_000, head("\0", "A: a"), one, LENIENT),
  "head: bad names": pattern(readConnection, 2000, head("\r\n\x01 :\x01", "A: a"), one, LENIENT),
  "head: repeated lengths": pattern(readConnection, 10_000, head(",0", "Content-Length: 0"), one, LENIENT),
  "head: connection options": pattern(readConnection, 10_000, head(",a", "Connection: a"), one),
  "fields: look-ups": pattern(lookUpAll, 2000, distinct, (n) => n),
  "fields: edits": pattern(editAll, 2000, distinct, (n) => n),
  "fields: toObject": pattern(countKeys, 2000, distinct, (n) => n),
  "fields: toObject of empty repeats": pattern(countKeys, 2000, (n) => "A:\r\n".repeat(n), one),
  "fields: Set-Cookie lines": pattern(countCookies, 2000, (n) => "Set-Cookie: a=b; Path=/\r\n".repeat(n), (n) => n),
  "fields: hop-by-hop names": pattern(removeNamed, 2000, (n) => `Connection: ${times(n, (at) => `F${at},`)}\r\n${distinct(n)}`, () => 0),
  "connection: pipelined": pattern(readConnection, 5000, (n) => `${REQUEST}\r\n`.repeat(n), (n) => n),
  "connection: pipelined and folded": pattern(readConnection, 1000, (n) => `${REQUEST}A:\r\n a\r\n\r\n`.repeat(n), (n) => n, LENIENT),
  "connection: declined upgrades": pattern(readConnection, 2000, (n) => UPGRADE.repeat(n), (n) => n),
  "connection: tiny chunks": pattern(readConnection, 20_000, (n) => `${CHUNKED}${"1\r\na\r\n".repeat(n)}0\r\n\r\n`, (n) => n + 1),
  "connection: chunk extensions byte by byte": pattern(readConnection, 5000, (n) => `${CHUNKED}0${';a="b"'.repeat(n)}\r\n\r\n`, one, BYTEWISE),
  "connection: zeros before a chunk size": pattern(readConnection, 100_000, (n) => `${CHUNKED}${"0".repeat(n)}\r\n\r\n`, one),
  "connection: trailers": pattern(readConnection, 2000, (n) => `${CHUNKED}0\r\n${distinct(n)}\r\n`, one),
  "upload: byte by byte": pattern(readUpload, 20_000, part("a"), (n) => n + 1, BYTEWISE),
  "upload: endless padding": pattern(readUpload, 100_000, (n) => `--b${" ".repeat(n)}${FIELD.slice(3)}\r\n${CLOSE}`, one),
  "upload: padding, then content, byte by byte": pattern(readUpload, 20_000, (n) => `${FIELD}\r\nx\r\n--b${" ".repeat(n)}x${CLOSE}`, (n) => n + 8, BYTEWISE),
  "upload: near-miss delimiters": pattern(readUpload, 20_000, part("\r\n--bx"), (n) => n * 6 + 1),
  "upload: near misses of a long boundary": pattern(readUpload, 5000, (n) => `--${LONG_BOUNDARY}\r\n\r\n${`x\r\n--${LONG_BOUNDARY.slice(1)}`.repeat(n)}\r\n--${LONG_BOUNDARY}--`, (n) => n * 74 + 1, { contentType: `multipart/mixed; boundary=${LONG_BOUNDARY}` }),
  "upload: only line ends": pattern(readUpload, 200_000, part("\r\n"), (n) => n * 2 + 1),
  "upload: adjacent delimiters": pattern(readUpload, 20_000, (n) => `${"--b\r\n".repeat(n)}${FIELD}\r\n${CLOSE}`, one),
  "upload: a long preamble": pattern(readUpload, 20_000, (n) => `${"--x\r\n".repeat(n)}${FIELD}\r\n${CLOSE}`, one),
  "upload: tiny parts": pattern(readUpload, 1000, (n) => `${`${FIELD}\r\na\r\n`.repeat(n)}--b--`, (n) => n * 2),
  "upload: quotes in a filename": pattern(readUpload, 10_000, (n) => `${FIELD.trim()}; filename="${'\\" '.repeat(n)}"\r\n\r\n${CLOSE}`, one),
  "upload: parameters": pattern(readUpload, 2000, (n) => `${FIELD.trim()}${times(n, (at) => `; p${at}="v"`)}\r\n\r\n${CLOSE}`, one),
  "live: tiny counted parts": pattern(readUpload, 1000, (n) => `${`${FIELD}Content-Length: 1\r\n\r\na`.repeat(n)}--b--`, (n) => n * 2, LIVE),
  "live: near misses after a wrong length": pattern(readUpload, 20_000, (n) => `${FIELD}Content-Length: 0\r\n\r\n${"x\r\n--".repeat(n)}${CLOSE}`, one, LIVE),
  "live: adjacent delimiters with stray text": pattern(readUpload, 5000, (n) => `${"--bx\r\n".repeat(n)}${FIELD}\r\n${CLOSE}`, one, LIVE),
  "form: tiny fields": pattern(readForm(MULTIPART), 1000, (n) => `${`${FIELD}\r\n\xe9\r\n`.repeat(n)}--b--`, (n) => n * 2),
  "urlencoded: tiny fields": pattern(readQuery, 2000, (n) => "a=b&".repeat(n), (n) => n * 2),
  "urlencoded: only ampersands": pattern(readQuery, 200_000, (n) => "&".repeat(n), () => 0),
  "urlencoded: broken escapes": pattern(readQuery, 100_000, (n) => `a=${"%".repeat(n)}`, (n) => n + 1),
  "urlencoded: a long _charset_, then fields": pattern(readQuery, 500, (n) => `_charset_=${"X".repeat(n * 10)}${"&a".repeat(n)}`, (n) => n * 11 + 1),
  "mail: endless folds": pattern(readMail, 10_000, (n) => `Subject: a${"\r\n a".repeat(n)}\r\n\r\n`, one),
  "mail: a first line that is no field": pattern(readMail, 20_000, (n) => "a".repeat(n), (n) => n + 1, BYTEWISE),
  "mail: RFC 2231 sections in reverse": pattern(readMail, 2000, named((n) => times(n, (at) => `; filename*${n - at}*=%41`)), one),
  "mail: RFC 2231 sections of both kinds": pattern(readMail, 2000, named((n) => times(n, (at) => `; filename*${at}${at % 2 ? "*=%41" : '="=?"'}`)), one),
  "mail: RFC 2231 sections in a long charset": pattern(readMail, 500, named((n) => `; filename*0*=${"X".repeat(n * 10)}''a${times(n, (at) => `; filename*${at + 1}*=%1b%28B`)}`), one),
  "mail: base64 of padding": pattern(readMail, 50_000, encoded("base64", "QQ=="), (n) => n + 1),
  "mail: base64 of junk": pattern(readMail, 100_000, encoded("base64", "!"), one),
  "mail: quoted-printable blanks": pattern(readMail, 10_000, (n) => `${encoded("quoted-printable", " ")(n)}x`, (n) => n + 2, BYTEWISE),
  "mail: quoted-printable soft breaks": pattern(readMail, 50_000, encoded("quoted-printable", "=\r\n"), one),
  "mail: quoted-printable junk": pattern(readMail, 50_000, encoded("quoted-printable", "=x"), (n) => n * 2 + 1),
  "mail: lines with no colon": pattern(readMail, 1000, (n) => `${"A: 1\r\nx\r\n".repeat(n)}B: 2\r\n\r\na`, () => 2),
  "mail: stray brackets in a type": pattern(readMail, 1000, (n) => `Content-Type: text/plain${'; a=b("; c=(d'.repeat(n)}\r\n\r\na`, () => 2),
  "mail: uuencode with no begin": pattern(readMail, 10_000, encoded("x-uuencode", "x\n"), (n) => n * 2 + 1),
  "mbox: empty messages": pattern(readMailbox, 1000, (n) => ENVELOPE.repeat(n), (n) => n),
  "mbox: quoted lines": pattern(readMailbox, 5000, (n) => ">From \n".repeat(n), (n) => n * 6 + 1),
  "mbox: endless quotes, byte by byte": pattern(readMailbox, 10_000, (n) => `${">".repeat(n)}From `, (n) => n + 5, BYTEWISE),
  "mbox: an endless envelope, byte by byte": pattern(readMailbox, 10_000, (n) => `From ${"a".repeat(n)}`, (n) => n + 6, BYTEWISE),
  "mbox: near-miss envelopes": pattern(readMailbox, 200, (n) => `From ${"a@ Jul 1 1:00 ".repeat(70)}\n`.repeat(n), (n) => n * 986 + 1),
  "rewriting: endless folds, byte by byte": pattern(rewriteMail, 1000, (n) => `A: a${"\n a".repeat(n)}\n\n`, (n) => n * 3 + 11, BYTEWISE),
  "mail: tiny parts": pattern(readMail, 1000, (n) => `${level(0)}${"\r\na\r\n--b0x\r\n".repeat(n)}`, (n) => n * 2),
  "mail: nested multiparts": pattern(readMail, 20, (n) => `${times(n, level)}\r\na`, () => 2, LEVELS),
  "mail: nested messages": pattern(readMail, 20, (n) => `${"Content-Type: message/rfc822\r\n\r\n".repeat(n)}\r\na`, () => 2, LEVELS),
  "mail: multiparts nested without end": pattern(readMail, 2000, (n) => times(n, level), () => "too-deep", { chunkBytes: 64 }),
  "mail: messages nested without end": pattern(readMail, 2000, (n) => "Content-Type: message/rfc822\r\n\r\n".repeat(n), () => "too-deep", { chunkBytes: 64 }),
};
