import { finished } from "node:stream/promises";
import { Headers, Splitter } from "@zone-eu/mailsplit";
import libmime from "libmime";
import { MailParser } from "mailparser";
import PostalMime from "postal-mime";
import { feed, peer } from "../multipart/tally.js";
import { portableMailPeers } from "./peers.js";

/** Turns off the conversions between text and HTML, which no other contender makes. */
const NO_CONVERSIONS = {
  skipHtmlToText: true,
  skipTextToHtml: true,
  skipTextLinks: true,
  skipImageLinks: true,
};

/** Each reads the Subject of a head, which fits in one chunk. */
export const headPeers = [
  peer("mailsplit Headers", ([head], tally) => tally.text(new Headers(head).getFirst("subject"))),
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

const viaMailsplit =
  ({ html }) =>
  async (chunks, tally) => {
    let decoder;
    const bodies = { "text/plain": [], "text/html": [] };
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
        else bodies[item.contentType].push(data);
      });
      decoded.push(finished(decoder));
    });
    await feed(splitter, chunks, "end");
    decoder.end();
    await Promise.all(decoded);
    tally.body(Buffer.concat(bodies["text/plain"]).toString());
    if (html) tally.body(Buffer.concat(bodies["text/html"]).toString());
  };

const viaMailparser =
  ({ html }) =>
  (chunks, tally) => {
    const parser = new MailParser(NO_CONVERSIONS);
    parser.on("headers", (headers) => tally.text(headers.get("subject")));
    parser.on("data", (item) => {
      if (item.type === "text") {
        tally.body(item.text);
        if (html) tally.body(item.html);
        return;
      }
      tally.text(item.filename);
      item.content.on("data", (data) => tally.bytes(data)).on("end", () => item.release());
    });
    return feed(parser, chunks, "end");
  };

/** The portable peers, and those on Node's streams. libmime has no parser for whole messages. */
export const nodeMailPeers = (reading) => [
  ...portableMailPeers(reading),
  peer("mailsplit", viaMailsplit(reading)),
  peer("mailparser", viaMailparser(reading)),
];
