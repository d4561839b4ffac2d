// Turns a report into elements. Its text is untrusted, and reaches the page only as text, never as markup.

const WARNINGS = {
  "bare-lf": "A line ends in LF, not CRLF.",
  "obs-fold": "A value is folded over two lines.",
  "space-before-colon": "A space comes between a name and its colon.",
  "invalid-name": "A name has a character that names cannot have.",
  "invalid-value": "A value has a control character.",
  "missing-colon": "A line has no colon, so it is not a field.",
  "invalid-target": "The target has a character that must be percent-encoded.",
  "invalid-version": "The version is not HTTP/1.0 or HTTP/1.1.",
  "extra-space": "The first line has extra spaces.",
  incomplete: "The input ends too soon.",
  "invalid-encoding": "The transfer encoding is unknown, or the content is damaged.",
  "invalid-field": "A Content-Type or Content-Disposition is malformed or repeated.",
  "invalid-boundary": "A multipart has no usable boundary.",
};

/** Shows controls, and the marks that reorder text to disguise a name, as escapes. */
export const visible = (text) =>
  text.replace(
    /(?![\t\n])[\p{Cc}\p{Bidi_Control}]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export function formatSize(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** `content` is text, or a list of elements in which the falsy ones are left out. */
function element(tag, className, content) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  if (typeof content === "string") made.textContent = visible(content);
  else for (const child of content) if (child) made.appendChild(child);
  return made;
}

function fieldRow({ name, sent, meaning, fault }) {
  return element("div", "field", [
    element("dt", "", name),
    element("dd", "", [
      ...meaning.map((line) => element("div", "meaning", line)),
      fault && element("div", "fault", fault),
      meaning.join(", ") !== sent && element("code", "sent", sent),
    ]),
  ]);
}

const fieldList = (fields) => element("dl", "", fields.map(fieldRow));

function partItem({ type, name, filename, size, fields, preview, parts }) {
  const details = element("details", "", [
    element("summary", "", [
      element("code", "", type),
      element("span", "label", [name, filename].filter(Boolean).join(": ")),
      size !== undefined && element("span", "size", formatSize(size)),
    ]),
  ]);
  // Filled when first opened, since a message may have thousands of parts.
  const fill = () => {
    const text = preview && element("pre", "", preview.replaceAll("\r\n", "\n"));
    details.appendChild(element("div", "inside", [fieldList(fields), text]));
  };
  details.addEventListener("toggle", fill, { once: true });
  return element("li", "", [details, parts.length > 0 && element("ul", "", parts.map(partItem))]);
}

function warningItem({ code, line }) {
  return element("li", "", [
    element("b", "", `Line ${line}`),
    element("span", "", WARNINGS[code] ?? ""),
    element("code", "", code),
  ]);
}

const PICTURE = /^image\/(png|jpeg|gif|webp|avif)$/;
/** The URLs of the attachments on show, which hold their content until they are revoked. */
const urls = [];

function attachmentItem({ name, type, file }) {
  const href = URL.createObjectURL(file);
  urls.push(href);
  return element("li", "", [
    Object.assign(element("a", "", name), { href, download: name }),
    element("code", "", type),
    element("span", "bytes", formatSize(file.size)),
    PICTURE.test(type) && Object.assign(element("img", "", []), { src: href, alt: "" }),
  ]);
}

const card = (kind, title, content) =>
  element("section", `card ${kind}`, [element("h2", "", title), content]);

export function renderReport(report) {
  const { heads = [], warnings = [], parts = [], attachments = [], isTooLarge, error } = report;
  for (const url of urls.splice(0)) URL.revokeObjectURL(url);
  const files = isTooLarge
    ? element("p", "", "The message is too large for this page to hold its attachments.")
    : attachments.length > 0 && element("ul", "", attachments.map(attachmentItem));
  const warningList = element("ul", "", warnings.map(warningItem));
  return [
    error && card("error", "Parsing stopped", element("p", "", error)),
    warnings.length > 0 && card("warnings", "Warnings", warningList),
    ...heads.map(({ title, fields }) => card("head", title, fieldList(fields))),
    files && card("attachments", "Attachments", files),
    parts.length > 0 && card("parts", "Parts", element("ul", "", parts.map(partItem))),
  ].filter(Boolean);
}
