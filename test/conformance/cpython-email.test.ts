import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { type Part, parseMessage } from "../../src/mail/index";
import { cut, holdsParts } from "../mail/message-tree";
import { readCorpusJson } from "../support/corpora";
import { describeEngines } from "../support/engines";

const folder = new URL("../../../shared/corpora/cpython-email-messages/", import.meta.url);
const cases = readCorpusJson<{ file: string; root }[]>("cpython-email-messages/expected.json");

const EMPTY = "An empty multipart has no parts, where Python makes it a leaf";
const REUSED =
  "A multipart that reuses its parent's boundary has its parts; Python drops later ones";
const NO_DELIMITER =
  "With no delimiter the preamble is one part, where Python makes a leaf of it all";
const OTHER_MESSAGE =
  "Only message/rfc822 and message/global hold a message; Python opens all message/*";

/** By file: why we differ, and each difference as "path key: ours". The rest must agree. */
const DIFFERENCES: Record<string, [reason: string, ...differences: string[]]> = {
  msg_15: [
    REUSED,
    "root children: 2",
    "root.0 children: 2",
    "root.1 contentType: image/gif",
    "root.1 headerNames: Content-type,Content-disposition,Content-transfer-encoding",
    "root.1 charset: undefined",
    "root.1 filename: xx.gif",
    "root.1 size: 21",
  ],
  msg_16: [OTHER_MESSAGE, "root.1 size: 265"],
  msg_17: [NO_DELIMITER, "root children: 1"],
  msg_31: [NO_DELIMITER, "root children: 1"],
  msg_36: [OTHER_MESSAGE, "root.1.0 size: 133", "root.1.1 size: 68"],
  msg_39: [
    REUSED,
    "root.0.0 children: 2",
    ...[1, 2].flatMap((index) => [
      `root.0.${index} contentType: multipart/alternative`,
      `root.0.${index} headerNames: Content-Type,Content-ID`,
      `root.0.${index} boundary: ----- =_aaaaaaaaaa1`,
      `root.0.${index} children: 2`,
    ]),
  ],
  msg_42: [EMPTY, "root.1.0 children: 0"],
  msg_43: [OTHER_MESSAGE, "root.1 size: 6106"],
};

/** A part in the corpus's terms. */
async function nodeOf(part: Part) {
  const { type, params } = part.contentType;
  const node = {
    contentType: type,
    headerNames: Array.from(part.headers, ([name]) => name),
    charset: params.charset?.toLowerCase(),
    boundary: params.boundary,
    filename: part.filename,
  };
  if (!holdsParts(part)) {
    const bytes = await part.bytes();
    const sha256 = createHash("sha256").update(bytes).digest("hex");
    return { ...node, size: bytes.length, sha256 };
  }
  const children = [];
  for await (const child of part.parts()) children.push(await nodeOf(child));
  return { ...node, children };
}

function* differences(ours, theirs, path = "root"): Generator<string> {
  const content = ours.size === theirs.size ? "sha256" : "size";
  const keys = ["contentType", "headerNames", "charset", "boundary", "filename"];
  for (const key of ours.children ? keys : [...keys, content]) {
    if (String(ours[key]) !== String(theirs[key])) yield `${path} ${key}: ${ours[key]}`;
  }
  if (ours.children && ours.children.length !== theirs.children?.length) {
    yield `${path} children: ${ours.children.length}`;
  }
  for (const [index, child] of (ours.children ?? []).entries()) {
    const twin = theirs.children?.[index];
    if (twin) yield* differences(child, twin, `${path}.${index}`);
  }
}

describeEngines("CPython's mail messages", (engine) => {
  it.each(cases)("reads $file as Python does, but for what is listed", async ({ file, root }) => {
    const message = readFileSync(new URL(file, folder), "latin1");
    const whole = await nodeOf(await parseMessage(cut(message, [message.length]), { engine }));
    const [, ...listed] = DIFFERENCES[file.slice("messages/".length, -".txt".length)] ?? [];
    expect([...differences(whole, root)]).toEqual(listed);
    expect(await nodeOf(await parseMessage(cut(message, [1, 2, 61]), { engine }))).toEqual(whole);
  });
});
