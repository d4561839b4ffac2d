// Seeded heads and multipart bodies, as byte strings. They are rich in what scanners get wrong: tabs,
// folds and high bytes, at the edges of vector lanes and of windows. `random` is from fuzz/random.js.

const LANES = [16, 32, 48, 64, 128];
const WINDOWS = [4096, 4096, 8192, 16_383, 32_766, 65_536];
const RECORDS_PER_SCAN = 126;

const ASCII = ["a", "Z", "0", "text", " ", "\t", "\t", ":", ", ", ";", '"', "~", "-"];
const UTF8 = ["\xc3\xa9", "\xc2\xa0", "\xe2\x82\xac", "\xf0\x9f\x98\x80", "\xef\xbb\xbf"];
const NOT_UTF8 = [
  "\x80",
  "\x85",
  "\x89",
  "\x8a",
  "\x8d",
  "\xa0",
  "\xba",
  "\xc3",
  "\xe2\x82",
  "\xff",
];
const CONTROLS = ["\0", "\r", "\x01", "\x08", "\x0b", "\x0c", "\x1f", "\x7f"];
const NAMES = [
  "A",
  "a",
  "To",
  "Accept",
  "accept",
  "Cookie",
  "Subject",
  "User-Agent",
  "x_!#$%&'*+.^`|~",
];
const FAULTS = [
  "bare-lf",
  "obs-fold",
  "space-before-colon",
  "invalid-name",
  "invalid-value",
  "missing-colon",
];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const near = (random, edges) => random.pick(edges) + random.below(7) - 3;

/** One input keeps to one alphabet, since a single stray byte can hide a fault on the UTF-8 path. */
function chooseStyle(random) {
  const high = random.pick([[], UTF8, UTF8, UTF8, NOT_UTF8, [...UTF8, ...NOT_UTF8]]);
  const prefix = random.pick(["", "", "\t", "x\t"]);
  return {
    units: [...ASCII, ...high.map((unit) => prefix + unit)],
    /** High bytes stand in a single field, so that no other field can set a flag for it. */
    isSparse: random.oneIn(3),
    folds: random.oneIn(3),
    isFaulty: random.oneIn(3),
  };
}

function textOf(random, units) {
  const piece = () => (random.oneIn(6) ? "v".repeat(near(random, LANES)) : random.pick(units));
  return times(random.below(7), piece).join("");
}

function damage(random, line) {
  const at = random.below(line.length - 1);
  const insert = (text) => line.slice(0, at) + text + line.slice(at);
  return random.pick([
    () => insert(random.pick(CONTROLS)),
    () => insert(random.pick([" ", "\t", "(", "\xe9", "\n"])),
    () => line.replace(/\r\n$/, "\n"),
    () => line.replace(/\r\n$/, "\r\r\n"),
    () => line.replace(":", random.pick([" :", "\t:"])),
    () => line.replaceAll(":", ""),
    () => line.slice(line.indexOf(":")),
  ])();
}

function fieldOf(random, style, units) {
  const name = random.oneIn(8) ? "n".repeat(near(random, LANES)) : random.pick(NAMES);
  let field = `${name}:${random.pick([" ", " ", "", "\t", "  "])}${textOf(random, units)}\r\n`;
  while (style.folds && random.oneIn(3)) {
    field += `${random.pick([" ", "\t", "\t "])}${textOf(random, units)}\r\n`;
  }
  return field;
}

/** Field lines to stand at `offset`. Some are padded so that what follows falls on an edge. */
function fieldsOf(random, style, offset, mayBeLong) {
  const isMany = mayBeLong && random.oneIn(8);
  const count = isMany ? near(random, [RECORDS_PER_SCAN, 2 * RECORDS_PER_SCAN]) : random.below(7);
  const [special, damaged, padded] = times(3, () =>
    random.oneIn(2) ? random.below(count) : count - 1 - random.below(3),
  );
  let text = "";
  for (let index = 0; index < count; index++) {
    let field = fieldOf(random, style, style.isSparse && index !== special ? ASCII : style.units);
    if (style.isFaulty && (index === damaged || random.oneIn(2 * count)))
      field = damage(random, field);
    if (index === padded) {
      const edge = near(random, mayBeLong && random.oneIn(3) ? WINDOWS : LANES);
      const onEdge = random.pick([0, field.length, random.below(field.length)]);
      const room = "p".repeat(Math.max(edge - offset - text.length - onEdge - 4, 0));
      field = random.oneIn(2) ? `P:${room}\r\n${field}` : field.replace(":", `:pppp${room}`);
    }
    text += field;
  }
  return text;
}

function startLineOf(random, kind, style) {
  if (kind !== "request" && kind !== "response") return "";
  const version = random.pick(["HTTP/1.1", "HTTP/1.1", "HTTP/1.0"]);
  const path = "t".repeat(
    random.oneIn(2) ? 0 : near(random, random.oneIn(20) ? WINDOWS.slice(0, 4) : LANES) - 5,
  );
  const reason = random.pick(["", " ", " OK", ` ${textOf(random, style.units)}`]);
  const line =
    kind === "request"
      ? `${random.pick(["GET", "POST", "M-SEARCH"])} /${path} ${version}\r\n`
      : `${version} ${random.pick([200, 404, 599])}${reason}\r\n`;
  return (
    (random.oneIn(20) ? "\r\n" : "") +
    (style.isFaulty && random.oneIn(6) ? damage(random, line) : line)
  );
}

const chooseLenient = (random) =>
  random.pick([undefined, undefined, true, true, false, FAULTS.filter(() => random.oneIn(2))]);

/** A head of a kind that `referenceHead` reads, with what follows it, and a `lenient` option. */
export function generateHead(random, kind) {
  const style = chooseStyle(random);
  const start = startLineOf(random, kind, style);
  const head = `${start}${fieldsOf(random, style, start.length, true)}\r\n`;
  const body = random.pick(["", "", "B: 1\r\n\r\n", textOf(random, [...UTF8, ...NOT_UTF8])]);
  const text = random.oneIn(15) ? head.slice(0, -1 - random.below(12)) : head + body;
  return { text, lenient: chooseLenient(random) };
}

/** Content that ends near an edge, with lines that are almost delimiters. */
function contentOf(random, style, boundary, offset) {
  const dashed = `--${boundary}`;
  const almost = [`${dashed}x`, `${dashed}-`, `${dashed}--x`, `${dashed} x`, `${dashed}\rx`];
  almost.push(dashed.slice(0, -1), `${dashed.slice(0, -1)}\xe9`, `-${dashed}`);
  const units = [...style.units, "\r", "\n", "\r\n", "\r\n\r\n", "--", "\0"];
  const piece = () => {
    if (random.oneIn(25))
      return random.pick([`x\n${dashed}\r\n`, `\r\n${dashed}\nx`, `\r${dashed}\r\n`]);
    return random.oneIn(3) ? `\r\n${random.pick(almost)}` : textOf(random, units);
  };
  const content = random.oneIn(2)
    ? textOf(random, style.units)
    : times(random.below(5), piece).join("");
  if (!random.oneIn(12)) return content;
  const edge = near(random, WINDOWS) - random.pick([0, random.below(dashed.length + 90)]);
  return content.padStart(edge - offset, random.pick(["c", "c", "-", "\r\n-", "\xc3\xa9"]));
}

function dispositionOf(random, index) {
  const name = `${random.pick(["f", "f", "\xc3\xa9", "a b", "n".repeat(near(random, LANES))])}${index}`;
  const filename = random.oneIn(4) ? `; filename="${random.pick(["a.txt", "\xe2\x82\xac"])}"` : "";
  return `Content-Disposition: form-data; name="${name}"${filename}\r\n`;
}

/** A body whose parts mostly have a name, its boundary, and a `lenient` option. */
export function generateMultipart(random) {
  const style = chooseStyle(random);
  const boundary = random.pick([
    "b",
    "-",
    "a b",
    "----WebKitFormBoundary0123456789abcdef",
    "0123456789".repeat(20).slice(0, random.oneIn(4) ? 200 : near(random, [13, 29, 61, 70])),
  ]);
  const end = random.oneIn(6) ? "\n" : "\r\n";
  const padding = () => (random.oneIn(10) ? random.pick([" ", "\t", " \t".repeat(20)]) : "");
  const count = random.oneIn(12) ? near(random, [64, RECORDS_PER_SCAN]) : random.below(6);
  let text = random.oneIn(5) ? contentOf(random, style, boundary, 0) + end : "";
  for (let index = 0; index < count; index++) {
    text += `--${boundary}${padding()}${end}`;
    if (random.oneIn(30)) continue;
    let head = random.oneIn(30) ? "" : dispositionOf(random, index);
    // A field comes first, since a damaged line could fold into the disposition.
    if (random.oneIn(3))
      head += `X: 1\r\n${fieldsOf(random, style, text.length + head.length + 6, count < 6)}`;
    text += head.replaceAll("\r\n", end);
    if (!random.oneIn(20))
      text += end + contentOf(random, style, boundary, text.length + end.length);
    text += end;
  }
  text += `--${boundary}--${padding()}${random.pick(["", end, end, `${end}epilogue${end}--${boundary}${end}`])}`;
  if (random.oneIn(10)) text = text.slice(0, -1 - random.below(random.pick([8, text.length])));
  return { text, boundary, lenient: chooseLenient(random) };
}

/** Cuts a byte string into chunks: tiny, of a lane or a window, or in two. Each has its own buffer. */
export function chunksOf(random, text) {
  const least = 1 + (text.length >> 8);
  const size = random.pick([
    () => least,
    () => least + random.below(40),
    () => least + near(random, LANES),
    () => near(random, WINDOWS),
    () => 1 + random.below(text.length),
    () => Math.max(text.length - 1 - random.below(6), 1),
  ]);
  const chunks = [];
  for (let at = 0; at < text.length; at += chunks.at(-1).length) {
    chunks.push(bytesOf(text.slice(at, at + size())));
  }
  return chunks;
}

/** The bytes of a byte string, made without `Buffer`. */
export function bytesOf(text) {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
