import { packBodies } from "../../support/bodies.js";
import { importBuilt } from "../../support/workload.js";
import { headwireRows } from "../multipart/tally.js";
import { messageWithAttachment, newsletter } from "./inputs.js";
import { mailParserWasm, portableMailPeers } from "./peers.js";

function walker({ html: readsHtml, addresses: readsAddresses }) {
  return async (engine) => {
    const { date, from, parseMessage, to, walk } = await importBuilt("mail");
    return async (chunks, tally) => {
      const message = await parseMessage(chunks, { engine });
      const { headers } = message;
      tally.text(headers.text("subject"));
      if (readsAddresses) {
        for (const { address } of from.tryRead(headers) ?? []) tally.text(address);
        for (const { address } of to.tryRead(headers) ?? []) tally.text(address);
        tally.number(date.tryRead(headers)?.instant.getTime() ?? 0);
      }
      let text = "";
      let html = "";
      for await (const part of walk(message)) {
        const { type } = part.contentType;
        if (part.isFile || !type.startsWith("text/")) {
          tally.text(part.filename);
          for await (const data of part) tally.bytes(data);
        } else if (type === "text/html") html += await part.text();
        else text += await part.text();
      }
      tally.body(text);
      if (readsHtml) tally.body(html);
    };
  };
}

function wholeReader({ html: readsHtml, addresses: readsAddresses }) {
  return async (engine) => {
    const { parseMail } = await importBuilt("mail");
    return (bytes, tally) => {
      const mail = parseMail(bytes, { engine });
      tally.text(mail.subject);
      if (readsAddresses) {
        for (const { address } of [mail.from ?? [], mail.to].flat()) tally.text(address);
        tally.number(mail.date?.getTime() ?? 0);
      }
      for (const { filename, content } of mail.attachments) {
        tally.text(filename);
        tally.bytes(content);
      }
      tally.body(mail.text ?? "");
      if (readsHtml) tally.body(mail.html ?? "");
    };
  };
}

/**
 * Whole messages, read through `parseMessage` and `walk` with every part decoded, and by `parseMail`.
 *
 * @param peers Gives the peers for a reading: `{ html?: boolean }`.
 * @param {{ corpus?: number, newsletter?: number, 1?: number, 2?: number, whole?: boolean }} ratios The targets.
 *   A number stands for an attachment of that many megabytes.
 * @param {() => Uint8Array[]} [readCorpus] A bundle has no inputs of its own, and leaves it out.
 * @returns {import("../../support/workload.js").Group[]}
 */
export function mailGroups(peers, ratios, readCorpus) {
  const group = (name, ratio, reading, messages, rivals = peers(reading)) => ({
    name,
    input: () =>
      packBodies(
        messages().map((bytes) => ({ bytes })),
        "parseMessage and walk; all decoded",
      ),
    contenders: [...headwireRows(walker(reading), ratio && { ratio }), ...rivals],
  });
  const wholeGroup = (name, ratio, reading, messages, rivals) => ({
    name: `parseMail: ${name}`,
    input: () =>
      packBodies(
        messages().map((bytes) => ({ bytes })),
        "the whole message in one call",
      ),
    contenders: [
      ...headwireRows(
        wholeReader(reading),
        ratios.whole && { ratio },
        "headwire",
        (bytes) => bytes,
      ),
      ...rivals,
    ],
  });
  const everything = { html: true, addresses: true };
  return [
    {
      // The other peers take many seconds over it.
      ...group("the SpamAssassin corpus, per message", ratios.corpus, everything, readCorpus, [
        mailParserWasm(everything),
      ]),
      peersMayDiffer: true,
    },
    group("a 100 kB newsletter in quoted-printable", ratios.newsletter, { html: true }, () => [
      newsletter(1e5),
    ]),
    ...[1, 2].map((size) =>
      group(`a message with a ${size} MB base64 attachment`, ratios[size], {}, () => [
        messageWithAttachment(size * 1e6),
      ]),
    ),
    {
      ...wholeGroup("the SpamAssassin corpus, per message", 3, everything, readCorpus, [
        mailParserWasm(everything),
      ]),
      peersMayDiffer: true,
    },
    wholeGroup(
      "a 100 kB newsletter",
      5,
      { html: true },
      () => [newsletter(1e5)],
      portableMailPeers({ html: true }),
    ),
    wholeGroup(
      "a 2 MB attachment",
      4,
      {},
      () => [messageWithAttachment(2e6)],
      portableMailPeers({}),
    ),
  ];
}
