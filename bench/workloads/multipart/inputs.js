// Forms as a browser sends them. Nothing here needs Node.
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
function seededIntegers() {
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

export function fileForm(content) {
  const form = new Uint8Array(FILE_OPENING.length + content.length + FILE_CLOSING.length);
  form.set(encode(FILE_OPENING));
  form.set(content, FILE_OPENING.length);
  form.set(encode(FILE_CLOSING), FILE_OPENING.length + content.length);
  return form;
}

/** Text fields with distinct names and values of 8 to 45 bytes. */
export function fieldsForm(count) {
  const below = seededIntegers();
  const fields = Array.from({ length: count }, (_, at) => {
    const value = `value ${at} ${"lorem ipsum dolor sit amet consectetur".slice(0, below(36))}`;
    return `--${BOUNDARY}\r\nContent-Disposition: form-data; name="field_${at}"\r\n\r\n${value}\r\n`;
  });
  return encode(`${fields.join("")}--${BOUNDARY}--\r\n`);
}
