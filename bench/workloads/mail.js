import { packBodies } from "../support/bodies.js";
import { importBuilt } from "../support/workload.js";
import { spamAssassinCorpus } from "./mail/corpus.js";
import { mailGroups } from "./mail/groups.js";
import { mailHead } from "./mail/inputs.js";
import { mailboxGroup } from "./mail/mailbox.js";
import { headPeers, nodeMailPeers } from "./mail/node-peers.js";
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

/** @type {import("../support/workload.js").Group[]} */
export default [
  {
    name: "a 2.5 kB head and one get",
    input: () =>
      packBodies(
        [{ bytes: mailHead() }],
        "parseHeaders against mailsplit's new Headers().getFirst()",
      ),
    contenders: [
      ...headwireRows(subjectOfBlock, { ratio: 4 }),
      ...headwireRows(subjectOfMessage, undefined, "parseMessage"),
      ...headPeers,
    ],
  },
  ...mailGroups(
    nodeMailPeers,
    { corpus: 2, newsletter: 4, 1: 3, 2: 4, whole: true },
    spamAssassinCorpus,
  ),
  mailboxGroup,
];
