// A naive reader of heads, to judge the real ones. It takes a byte string a line at a time, by the
// rules in docs/heads.md and docs/errors.md. It shares no code with src/, and knows no limits.

const TOKEN = "!#$%&'*+.^_`|~0-9A-Za-z-";
const NOT_TOKEN = new RegExp(`[^${TOKEN}]`);
const NOT_FTEXT = /[^!-9;-~]/;
const CONTROL = /[^\t -~\x80-\xff]/;
const REQUEST_LINE = new RegExp(`^([${TOKEN}]+)( +)([^ ]|[^ ].*[^ ])( +)([^ ]+)$`, "s");
const STATUS_LINE = /^([^ ]+)( +)(\d{3})(?: (.*))?$/s;
const VERSION = /^([A-Z][A-Z0-9-]*)\/(\d+(?:\.\d+)?)$/;

/** What each kind of head tolerates by default. */
const TOLERATED = {
  request: [],
  response: ["obs-fold"],
  block: ["bare-lf"],
  mime: ["bare-lf", "space-before-colon", "invalid-name", "invalid-value", "missing-colon"],
};

/** The lines of a byte string. The `end` of each is CRLF, LF or, for the last, nothing. */
export function* linesOf(text) {
  for (let at = 0; at < text.length; ) {
    const next = text.indexOf("\n", at) + 1 || text.length;
    const raw = text.slice(at, next);
    const end = ["\r\n", "\n", ""].find((ending) => raw.endsWith(ending));
    yield { at, next, end, content: raw.slice(0, raw.length - end.length) };
    at = next;
  }
}

const isBlank = (char) => char === " " || char === "\t";

function trimEnd(text) {
  let end = text.length;
  while (isBlank(text[end - 1])) end--;
  return text.slice(0, end);
}

const trim = (text) => trimEnd(text).replace(/^[ \t]+/, "");
const withoutNulOrCr = (text) => text.replace(/[\0\r]/g, " ");

class Refusal {
  constructor(code, offset) {
    this.error = { code, offset };
  }
}

function noteFirst(pattern, code, text, at, note) {
  if (pattern.test(text)) note(code, at + text.search(pattern));
}

/** `{ version }`, with a `protocol` too if that is not HTTP. */
function readVersion(item, tolerates) {
  const [, protocol, version] = VERSION.exec(item) ?? [];
  if (protocol === "HTTP") return { version };
  if (protocol && tolerates("other-protocol")) return { version, protocol };
  throw new Refusal("invalid-start-line");
}

function noteVersion({ protocol, version }, at, note) {
  if (protocol) note("other-protocol", at);
  else if (version !== "1.0" && version !== "1.1") note("invalid-version", at);
}

function readRequestLine(content, at, { note, tolerates }) {
  const [, method, before, target, after, item = ""] = REQUEST_LINE.exec(content) ?? [];
  const spoken = readVersion(item, tolerates);
  const targetAt = at + method.length + before.length;
  if (before !== " ") note("extra-space", at + method.length + 1);
  const control = target.search(/[^ -~\x80-\xff]/);
  if (control >= 0) throw new Refusal("invalid-target", targetAt + control);
  noteFirst(/[^!-~]/, "invalid-target", target, targetAt, note);
  if (after !== " ") note("extra-space", targetAt + target.length + 1);
  noteVersion(spoken, at + content.length - item.length, note);
  return { method, target, ...spoken };
}

function readStatusLine(content, at, { note, tolerates }) {
  const [, item = "", space, status, reason = ""] = STATUS_LINE.exec(content) ?? [];
  const spoken = readVersion(item === "ICY" ? "ICY/1.0" : item, tolerates);
  noteVersion(spoken, at, note);
  if (space !== " ") note("extra-space", at + item.length + 1);
  noteFirst(CONTROL, "invalid-value", reason, at + content.length - reason.length, note);
  return { ...spoken, status: Number(status), reason: withoutNulOrCr(reason) };
}

/** Whether more input could turn an unfinished line into a start line, judging by its first word. */
function mayOpen(kind, content, { tolerates }) {
  if (content === "\r") return true;
  if (kind === "request") return !content.startsWith(" ") && !NOT_TOKEN.test(content.split(" ")[0]);
  return tolerates("other-protocol")
    ? /^[A-Z]/.test(content)
    : "HTTP/".startsWith(content.slice(0, 5));
}

/** Adds a line to `fields`, in which a skipped line has no name. False if it starts the body. */
function readFieldLine(kind, content, at, fields, note) {
  if (fields.length > 0 && isBlank(content[0])) {
    if (kind !== "mime") note("obs-fold", at);
    if (fields.at(-1).name) noteFirst(CONTROL, "invalid-value", content, at, note);
    fields.at(-1).pieces.push(content);
    return true;
  }
  const colon = content.indexOf(":");
  if (colon < 0) {
    note("missing-colon", at);
    fields.push({ name: "", pieces: [] });
    return kind !== "mime";
  }
  const name = trimEnd(content.slice(0, colon));
  const value = content.slice(colon + 1);
  fields.push({ name, pieces: [value] });
  if (name === "") {
    note("invalid-name", at);
    return true;
  }
  noteFirst(kind === "mime" ? NOT_FTEXT : NOT_TOKEN, "invalid-name", name, at, note);
  if (name.length < colon) note("space-before-colon", at + name.length);
  noteFirst(CONTROL, "invalid-value", value, at + colon + 1, note);
  return true;
}

function unfold(kind, pieces) {
  const cleaned = pieces.map(withoutNulOrCr);
  return kind === "mime" ? trim(cleaned.join("")) : cleaned.map(trim).filter(Boolean).join(" ");
}

/** In mail: whether a line that is no field is skipped, or starts the body. Else undefined. */
function mendedRole(text, { at, next, content }, fields) {
  const isFolded = fields.length > 0 && isBlank(content[0]);
  const name = content.split(":")[0];
  if (at === 0 && /[^ \t][ \t]+[^ \t]/.test(name.slice(0, 1000))) {
    return /^>*From \S+ +[A-Z][a-z]{2},? .*\d$/.test(name) && name !== content ? undefined : "body";
  }
  if (isFolded || content.includes(":")) return undefined;
  const following = [...linesOf(text.slice(next))].find((line) => !isBlank(line.content[0]));
  const isAmongFields =
    fields.some((field) => field.name) && /^[!-9;-~]+:/.test(following?.content ?? "");
  return isAmongFields && !content.startsWith("--") ? "skipped" : "body";
}

function readLines(kind, text, judge, { mustEndLine, isMail }) {
  const { note } = judge;
  const readStartLine = { request: readRequestLine, response: readStatusLine }[kind];
  const fields = [];
  let start = readStartLine ? undefined : {};
  const head = (bodyOffset) => ({
    ...start,
    headers: fields.filter(({ name }) => name).map((one) => [one.name, unfold(kind, one.pieces)]),
    bodyOffset,
  });
  for (const line of linesOf(text)) {
    const { at, next, end } = line;
    if (end === "") {
      if (!start && !mayOpen(kind, line.content, judge)) throw new Refusal("invalid-start-line");
      if (readStartLine || mustEndLine) note("incomplete", text.length);
    }
    // A CR that ends the input is half of a line end.
    const content = end === "" ? line.content.replace(/\r$/, "") : line.content;
    if (content !== "") {
      const role = isMail ? mendedRole(text, line, fields) : undefined;
      if (role) note("missing-colon", at);
      if (role === "body") return head(at);
      if (role) fields.push({ name: "", pieces: [] });
      else if (!start) start = readStartLine(content, at, judge);
      else if (!readFieldLine(kind, content, at, fields, note)) return head(at);
    }
    if (end === "\n") note("bare-lf", next - 1);
    if (content === "" && start) return head(next);
  }
  if (!start) throw new Refusal("incomplete", text.length);
  if (readStartLine) note("incomplete", text.length);
  return head(text.length);
}

/**
 * Reads a "request", a "response", an HTTP "block" or a "mime" block. Gives the head, with its
 * `headers` as pairs, or `{ error: { code, offset } }`. `invalid-start-line` has no offset.
 * With `mustEndLine`, a block that stops inside a line is incomplete. With `isMail`, damaged lines
 * follow docs/mail.md.
 */
export function referenceHead(kind, text, options = {}) {
  const { lenient = [], byDefault = TOLERATED[kind] } = options;
  const warnings = [];
  const tolerates = (code) =>
    Array.isArray(lenient) ? [...byDefault, ...lenient].includes(code) : lenient;
  function note(code, offset) {
    if (!tolerates(code)) throw new Refusal(code, offset);
    if (!warnings.some((warning) => warning.code === code)) warnings.push({ code, offset });
  }
  try {
    return { ...readLines(kind, text, { note, tolerates }, options), warnings };
  } catch (thrown) {
    if (thrown instanceof Refusal) return { error: thrown.error };
    throw thrown;
  }
}

/** One of the library's heads, in the reference's shape. */
export const plainHead = (head) => ({ ...head, headers: [...head.headers] });

/** One of the library's errors, in the reference's shape. */
export const plainError = ({ code, offset }) => ({
  error: { code, offset: code === "invalid-start-line" ? undefined : offset },
});
