import { importBuilt } from "../support/workload.js";
import { mailHead, messageWithAttachment } from "./mail/inputs.js";
import { headPeers, MAILSPLIT_HEADERS, messagePeers } from "./mail/peers.js";
import { headwireRows } from "./multipart/tally.js";

async function subjectOfBlock(engine) {
  const { parseHeaders } = await importBuilt();
  const options = { dialect: "mime", engine };
  return ([head], tally) => tally.text(parseHeaders(head, options).headers.get("subject"));
}

async function subjectOfMessage(engine) {
  const { parseMessage } = await importBuilt("mail");
  return async (chunks, tally) => {
    tally.text((await parseMessage(chunks, { engine })).headers.get("subject"));
  };
}

async function readMessage(engine) {
  const { parseMessage, walk } = await importBuilt("mail");
  return async (chunks, tally) => {
    const message = await parseMessage(chunks, { engine });
    tally.text(message.headers.get("subject"));
    let text = "";
    for await (const part of walk(message)) {
      if (part.isFile) {
        tally.text(part.filename);
        for await (const data of part) tally.bytes(data);
      } else text += await part.text();
    }
    tally.text(text.trim());
  };
}

function input(data, note) {
  return { data, bytes: data.length, note };
}

/** @type {import("../support/workload.js").Group[]} */
export default [
  {
    name: "a 2.5 kB head and one get",
    baseline: MAILSPLIT_HEADERS,
    input: () => input(mailHead(), "parseHeaders against mailsplit's new Headers().getFirst()"),
    contenders: [
      ...headwireRows(subjectOfBlock, { ratio: 4 }),
      ...headwireRows(subjectOfMessage, undefined, "parseMessage"),
      ...headPeers,
    ],
  },
  {
    name: "a message with a 1 MB base64 attachment",
    input: () => input(messageWithAttachment(1e6), "parseMessage and walk; all decoded"),
    contenders: [...headwireRows(readMessage, { ratio: 3 }), ...messagePeers],
  },
];
