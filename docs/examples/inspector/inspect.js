// Turns a Blob into plain data, which can cross postMessage. Only attachments are held whole.

import { parseHeaders, parseRequest, parseResponse } from "headwire";
import { decodeText, decodeValue } from "headwire/charset";
import { matchMediaType, safeFilename } from "headwire/fields";
import { ParseError, parseMessage, readMail } from "headwire/mail";
import { parseMultipart } from "headwire/multipart";
import { describeFields } from "./meanings.js";

const SLICE_BYTES = 2 ** 20;
const PREVIEW_BYTES = 2000;
const MAX_WARNINGS = 200;
const REQUEST_LINE = /^[\w-]+ +\S.* HTTP\/[\d.]+\r?(\n|$)/;
const STATUS_LINE = /^HTTP\/[\d.]+ /;
const MAIL_FIELD = /^(subject|to|received|message-id|mime-version|return-path) *:|^From /im;

const bytesAt = async (blob, start) =>
  new Uint8Array(await blob.slice(start, start + SLICE_BYTES).arrayBuffer());

/** The parser asks for a slice when it is done with the last, so this is its true progress. */
async function* slicesOf(blob, start, onProgress) {
  for (let offset = start; offset < blob.size; offset += SLICE_BYTES) {
    yield await bytesAt(blob, offset);
    onProgress(Math.min((offset + SLICE_BYTES) / blob.size, 1));
  }
}

/** Adds each part to `nodes` as it begins, so that an error leaves those before it. */
async function addParts(parts, nodes) {
  for await (const part of parts) {
    const { type, params } = part.contentType;
    const { name, filename } = part;
    const node = { type, name, filename, fields: describeFields(part.headers), parts: [] };
    nodes.push(node);
    if (part.isContainer) {
      await addParts(part.parts(), node.parts);
      continue;
    }
    const start = [];
    node.size = 0;
    for await (const chunk of part) {
      start.push(...chunk.subarray(0, PREVIEW_BYTES - start.length));
      node.size += chunk.length;
    }
    if (type.startsWith("text/")) {
      // A cut may fall inside a character, which would spoil the guess that the text is UTF-8.
      const isCut = node.size > PREVIEW_BYTES;
      const charset = params.charset ?? (isCut ? "utf-8" : undefined);
      node.preview = decodeText(Uint8Array.from(start), charset) + (isCut ? "…" : "");
    }
  }
}

/** Adds a message's attachments, each as a Blob that a browser saves and never opens as a page. */
async function addAttachments(blob, report) {
  try {
    const { attachments } = await readMail(blob, { lenient: true });
    report.attachments = attachments.map(({ filename, type, content }) => ({
      name: safeFilename(filename),
      type,
      file: new Blob([content], { type: "application/octet-stream" }),
    }));
  } catch (error) {
    if (!(error instanceof ParseError && error.limit === "bufferedBytes")) throw error;
    report.isTooLarge = true;
  }
}

/** Reads heads for as long as one follows another, as in a chain of redirects, and then a body. */
async function read(blob, report, onProgress) {
  const hasByteOrderMark = String(await bytesAt(blob.slice(0, 3), 0)) === "239,187,191";
  let start = hasByteOrderMark ? 3 : 0;
  let headers;
  const onWarning = ({ code, offset }) => {
    if (report.warnings.length < MAX_WARNINGS) {
      report.warnings.push({ code, offset: start + offset });
    }
  };
  const options = { lenient: true, onWarning };
  while (start < blob.size) {
    const bytes = await bytesAt(blob, start);
    const text = new TextDecoder().decode(bytes.subarray(0, 65536)).split(/\n\r?\n/, 1)[0];
    let head;
    let title = "Header fields";
    if (STATUS_LINE.test(text)) {
      head = parseResponse(bytes, options);
      title = `Response: HTTP/${head.version} ${head.status} ${decodeValue(head.reason)}`;
    } else if (REQUEST_LINE.test(text)) {
      head = parseRequest(bytes, options);
      title = `Request: ${head.method} ${decodeValue(head.target)}`;
    } else if (headers) {
      break;
    } else if (/\.eml$/i.test(blob.name) || MAIL_FIELD.test(text)) {
      const message = await parseMessage(slicesOf(blob, start, onProgress), options);
      report.heads.push({ title: "Mail message", fields: describeFields(message.headers) });
      await addParts([message], report.parts);
      return addAttachments(blob.slice(start), report);
    } else {
      head = parseHeaders(bytes, options);
      if (head.headers.size === 0) throw new Error("No header fields were found.");
    }
    headers = head.headers;
    report.heads.push({ title, fields: describeFields(headers) });
    start += head.bodyOffset;
  }
  const contentType = headers?.get("content-type");
  if (start < blob.size && matchMediaType("multipart/*", contentType)) {
    const body = slicesOf(blob, start, onProgress);
    await addParts(parseMultipart(body, { ...options, contentType }), report.parts);
  }
}

/** Gives each warning the line that its offset is on, in one pass. */
async function addLines(blob, warnings) {
  let line = 1;
  let counted = 0;
  for (const warning of warnings.sort((a, b) => a.offset - b.offset)) {
    for await (const bytes of slicesOf(blob.slice(counted, warning.offset), 0, () => {})) {
      for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) line++;
    }
    counted = warning.offset;
    warning.line = line;
  }
}

/**
 * `{ heads, parts, warnings, attachments?, isTooLarge?, error? }`. After an error, the rest holds
 * what came before it.
 */
export async function inspect(blob, onProgress) {
  const report = { heads: [], parts: [], warnings: [] };
  try {
    if (blob.size === 0) throw new Error("The file is empty.");
    await read(blob, report, onProgress).finally(() => addLines(blob, report.warnings));
  } catch (error) {
    report.error = error.message;
  }
  return report;
}
