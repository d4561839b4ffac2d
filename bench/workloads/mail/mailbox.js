import { importBuilt } from "../../support/workload.js";
import { spamAssassinCorpus } from "./corpus.js";

const ENVELOPE = "From a@example.com Mon Jul  1 10:00:00 2024\n";
const CHUNK_BYTES = 65_536;

/** The corpus as a mailbox, each message quoted and followed by an empty line. */
function corpusMailbox() {
  const entries = spamAssassinCorpus().map((bytes) => {
    const message = bytes.toString("latin1").replace(/^From .*\n/, "");
    return `${ENVELOPE}${message.replace(/(?<=^|\n)>*From /g, ">$&").replace(/(?<!\n)$/, "\n")}\n`;
  });
  const data = Buffer.from(entries.join(""), "latin1");
  const note =
    "readMbox and readMail in 64 KiB chunks, against parseMail on messages already split";
  return { data, operations: entries.length, bytes: data.length, note };
}

const sizeOf = ({ text = "", html = "", attachments }) =>
  text.length + html.length + attachments.length;

async function streamed(data) {
  const { readMail, readMbox } = await importBuilt("mail");
  const chunks = [];
  for (let at = 0; at < data.length; at += CHUNK_BYTES)
    chunks.push(data.subarray(at, at + CHUNK_BYTES));
  async function run() {
    let sum = 0;
    for await (const entry of readMbox(chunks)) sum += sizeOf(await readMail(entry));
    return sum;
  }
  return { run, answer: run };
}

async function alreadySplit(data) {
  const { parseMail, readMbox } = await importBuilt("mail");
  const messages = [];
  for await (const entry of readMbox(data)) messages.push(await entry.bytes());
  const run = () => messages.reduce((sum, message) => sum + sizeOf(parseMail(message)), 0);
  return { run, answer: run };
}

/** @type {import("../../support/workload.js").Group} */
export const mailboxGroup = {
  name: "the corpus as one mbox, per message",
  input: corpusMailbox,
  contenders: [
    { name: "readMbox", role: "subject", prepare: streamed, target: { ratio: 0.67 } },
    { name: "headwire parseMail", role: "peer", prepare: alreadySplit },
  ],
};
