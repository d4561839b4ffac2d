// Forms as clients send them. Nothing here needs Node.
import { concat } from "../../support/bodies.js";

const CHUNK_BYTES = 65_536;

export const BOUNDARY = "----WebKitFormBoundary7MA4YWxkTrZu0gW9";
export const CONTENT_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

export const encode = (text) => new TextEncoder().encode(text);

/** Cuts bytes as a socket would. The chunks are views, of the same class as `bytes`. */
export function chunksOf(bytes) {
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, at) =>
    bytes.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES),
  );
}

/** A function that gives the same series of integers below a bound on every run (xorshift32). */
export function seededIntegers() {
  let state = 0x2545f491;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) % bound;
  };
}

function textOfSize(size, nextPiece) {
  let text = "";
  while (text.length < size) text += nextPiece();
  return encode(text.slice(0, size));
}

/** Stands for a photo or an archive. */
export function randomBytes(size) {
  const below = seededIntegers();
  return new Uint8Array(size).map(() => below(256));
}

/** Short CRLF lines, each of which could be followed by a delimiter. */
export function csv(size) {
  const below = seededIntegers();
  const cities = ["Lisbon", "Winnipeg", "Kyoto", "Buenos Aires", "Nairobi"];
  const date = () => `20${10 + below(15)}-0${1 + below(9)}-${10 + below(19)}`;
  const city = () => cities[below(cities.length)];
  return textOfSize(size, () => `${below(1e6)},${date()},${city()},${below(1e5) / 100}\r\n`);
}

/** Lines that begin as the delimiter does and depart from it at a random place. */
export function nearMisses(size) {
  const below = seededIntegers();
  return textOfSize(size, () => `\r\n--${BOUNDARY.slice(0, below(BOUNDARY.length))}!`);
}

/** What comes before and after the content in a form of one file. */
export const FILE_OPENING = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="upload"; filename="upload.bin"\r\nContent-Type: application/octet-stream\r\n\r\n`;
export const FILE_CLOSING = `\r\n--${BOUNDARY}--\r\n`;

const fileHead = (boundary) => FILE_OPENING.replace(BOUNDARY, boundary);

/** Text fields with distinct names and values of 8 to 45 bytes. */
function fields(count, boundary, headOf) {
  const below = seededIntegers();
  return Array.from({ length: count }, (_, at) => {
    const value = `value ${at} ${"lorem ipsum dolor sit amet consectetur".slice(0, below(36))}`;
    return `--${boundary}\r\n${headOf(`field_${at}`)}\r\n\r\n${value}\r\n`;
  }).join("");
}

/** A browser's form of `fieldCount` fields and then, if its content is given, a file. */
export function browserForm(fieldCount, file, boundary = BOUNDARY) {
  const text = fields(
    fieldCount,
    boundary,
    (name) => `Content-Disposition: form-data; name="${name}"`,
  );
  const upload = file ? [encode(fileHead(boundary)), file, encode("\r\n")] : [];
  return {
    bytes: concat([encode(text), ...upload, encode(`--${boundary}--\r\n`)]),
    contentType: `multipart/form-data; boundary=${boundary}`,
  };
}

function randomText(below, length, alphabet) {
  return Array.from({ length }, () => alphabet[below(alphabet.length)]).join("");
}

/** `count` forms, each with a boundary of its own, made as Chromium makes them. */
export function browserForms(count, fieldCount, file) {
  const below = seededIntegers();
  const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  return Array.from({ length: count }, () =>
    browserForm(fieldCount, file, `----WebKitFormBoundary${randomText(below, 16, alphabet)}`),
  );
}

/** As .NET's HttpClient sends them: a new GUID as the boundary, Content-Type first, bare names. */
export function dotNetForms(count, fieldCount) {
  const below = seededIntegers();
  const headOf = (name) =>
    `Content-Type: text/plain; charset=utf-8\r\nContent-Disposition: form-data; name=${name}`;
  return Array.from({ length: count }, () => {
    const guid = [8, 4, 4, 4, 12]
      .map((size) => randomText(below, size, "0123456789abcdef"))
      .join("-");
    return {
      bytes: encode(`${fields(fieldCount, guid, headOf)}--${guid}--\r\n`),
      contentType: `multipart/form-data; boundary="${guid}"`,
    };
  });
}
