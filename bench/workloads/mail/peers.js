import { finished } from "node:stream/promises";
import libmime from "libmime";
import { MailParser } from "mailparser";
import { Headers, Splitter } from "mailsplit";
import PostalMime from "postal-mime";
import { feed, peer } from "../multipart/tally.js";

/** The faster of mailsplit's two ways to read a head: its Splitter builds one of these. */
export const MAILSPLIT_HEADERS = "mailsplit Headers";

/** Turns off the conversions between text and HTML, which no other contender makes. */
const NO_CONVERSIONS = {
  skipHtmlToText: true,
  skipTextToHtml: true,
  skipTextLinks: true,
  skipImageLinks: true,
};

/** Each reads the Subject of a head, which fits in one chunk. */
export const headPeers = [
  peer(MAILSPLIT_HEADERS, ([head], tally) => tally.text(new Headers(head).getFirst("subject"))),
  peer("mailsplit Splitter", (chunks, tally) => {
    const splitter = new Splitter().on("data", (item) => {
      if (item.type === "node") tally.text(item.headers.getFirst("subject"));
    });
    return feed(splitter, chunks, "end");
  }),
  peer("libmime", ([head], tally) => {
    tally.text(libmime.decodeHeaders(head.toString("latin1")).subject[0]);
  }),
  peer("postal-mime", async ([head], tally) => tally.text((await PostalMime.parse(head)).subject)),
  peer("mailparser", (chunks, tally) => {
    const parser = new MailParser(NO_CONVERSIONS);
    parser.on("headers", (headers) => tally.text(headers.get("subject")));
    return feed(parser.resume(), chunks, "end");
  }),
];

async function viaMailsplit(chunks, tally) {
  let decoder;
  let text = "";
  const decoded = [];
  const splitter = new Splitter().on("data", (item) => {
    if (item.type === "body") decoder.write(item.value);
    if (item.type !== "node") return;
    if (item.root) tally.text(item.headers.getFirst("subject"));
    if (item.multipart) return;
    decoder?.end();
    decoder = item.getDecoder();
    if (item.filename) tally.text(item.filename);
    decoder.on("data", (data) => {
      if (item.filename) tally.bytes(data);
      else text += data;
    });
    decoded.push(finished(decoder));
  });
  await feed(splitter, chunks, "end");
  decoder.end();
  await Promise.all(decoded);
  tally.text(text.trim());
}

/** It joins a stream's chunks before it parses, and `Buffer.concat` is the quicker way to. */
async function viaPostalMime(chunks, tally) {
  const { subject, attachments, text } = await PostalMime.parse(Buffer.concat(chunks));
  tally.text(subject);
  for (const { filename, content } of attachments) {
    tally.text(filename);
    tally.bytes(new Uint8Array(content));
  }
  tally.text(text.trim());
}

function viaMailparser(chunks, tally) {
  const parser = new MailParser(NO_CONVERSIONS);
  parser.on("headers", (headers) => tally.text(headers.get("subject")));
  parser.on("data", (item) => {
    if (item.type === "text") return tally.text(item.text.trim());
    tally.text(item.filename);
    item.content.on("data", (data) => tally.bytes(data)).on("end", () => item.release());
  });
  return feed(parser, chunks, "end");
}

/**
 * Each reads the Subject, the attachment's name and decoded bytes, and the text, trimmed since they
 * disagree on its last line end. libmime has no parser for whole messages.
 */
export const messagePeers = [
  peer("mailsplit", viaMailsplit),
  peer("postal-mime", viaPostalMime),
  peer("mailparser", viaMailparser),
];
