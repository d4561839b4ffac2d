// Address lists as real mail has them. Members are found among the tokens, and names are decoded
// last, so nothing that a name decodes to can act as syntax.

import { decodeValue } from "../../charset/decode-value";
import { indexOfControl } from "../../syntax/byte-classes";
import type { Address, Group, Mailbox } from "./address";
import { hasAtSign, rawText, splitAtSpace, type Token, withoutComments } from "./tokens";

/** What stands between two separators, up to the end of its first pair of brackets. */
interface Member {
  before: Token[];
  bracketed?: Token[];
  after: Token[];
  /** The token that ends it, if any. */
  separator?: Token;
}

function nameOf(tokens: readonly Token[]): string {
  const pieces = tokens.map(({ kind, raw, isSpaced }, index) => {
    const isEnclosed = kind === "quoted" || kind === "comment";
    const text = isEnclosed ? raw.slice(1, -1).replace(/\\(.)/gs, "$1") : raw;
    return raw === '"' ? "" : isSpaced && index > 0 ? ` ${text}` : text;
  });
  return decodeValue(pieces.join(""), { words: true });
}

/** Space between two words stays, since closing it up would name someone else. */
function addressOf(tokens: readonly Token[]): string {
  const address = splitAtSpace(withoutComments(tokens), ".@").map(rawText).join(" ");
  return indexOfControl(address) < 0 ? decodeValue(address) : "";
}

/** The comments that follow the last other token: the name in `jo@x.test (Jo)`. */
function trailingComments(tokens: readonly Token[]): Token[] {
  let start = tokens.length;
  while (start > 0 && tokens[start - 1].kind === "comment") start--;
  return tokens.slice(start);
}

/** Finds the members of a list. A colon ends one only where it can open a group. */
function splitMembers(tokens: readonly Token[], startsInGroup: boolean): Member[] {
  const members: Member[] = [];
  let at = 0;
  let isInGroup = startsInGroup;

  function until(stops: string): Token[] {
    const start = at;
    while (at < tokens.length && !stops.includes(tokens[at].kind)) at++;
    return tokens.slice(start, at);
  }

  function skipRoute(): void {
    const start = at;
    const first = until("<>:;").find(({ kind }) => kind !== "comment" && kind !== ",");
    at = first?.kind === "@" && tokens[at]?.kind === ":" ? at + 1 : start;
  }

  function readBracketed(): Token[] {
    while (tokens[at]?.kind === "<") at++;
    skipRoute();
    const start = at;
    let inside = until("<>");
    if (tokens[at]?.kind !== ">") {
      at = start;
      inside = until("<,;");
    }
    while (tokens[at]?.kind === ">") at++;
    return inside;
  }

  while (at < tokens.length) {
    const member: Member = { before: until(isInGroup ? "<,;" : "<,;:"), after: [] };
    if (tokens[at]?.kind === "<") {
      member.bracketed = readBracketed();
      const start = at;
      member.after = until("<,;");
      // With a comma left out, the text belongs to the next member.
      if (tokens[at]?.kind === "<" || hasAtSign(member.after)) {
        at = start;
        while (tokens[at]?.kind === "comment") at++;
        member.after = tokens.slice(start, at);
      }
    }
    if (at < tokens.length && ",;:".includes(tokens[at].kind)) member.separator = tokens[at++];
    if (member.separator?.kind === ":") isInGroup = true;
    else if (member.separator?.kind === ";") isInGroup = false;
    members.push(member);
  }
  return members;
}

/** Whether a member's comma lies within the next one's name, as in `Doe, Jo <jo@x.test>`. */
function isStartOfName({ before, bracketed, separator }: Member): boolean {
  const hasWords = withoutComments(before).length > 0;
  return hasWords && !bracketed && separator?.kind === "," && !hasAtSign(before);
}

function joinCutNames(members: readonly Member[]): Member[] {
  const joined: Member[] = [];
  for (const member of members) {
    let start = joined.length;
    const first = member.bracketed && member.before.find(({ kind }) => kind !== "comment");
    if (first && first.kind !== "quoted") {
      while (start > 0 && isStartOfName(joined[start - 1])) start--;
    }
    const cut = joined.splice(start).flatMap((part) => [...part.before, part.separator as Token]);
    joined.push(cut.length > 0 ? { ...member, before: [...cut, ...member.before] } : member);
  }
  return joined;
}

/** An address, a user with no domain, a name alone, or names and addresses with only space between. */
function bareMailboxes(tokens: readonly Token[]): Mailbox[] {
  const words = withoutComments(tokens).filter(({ raw }) => raw !== ">" && raw !== '"');
  const comment = nameOf(trailingComments(tokens));
  const isOneRun = splitAtSpace(words, ".@").length === 1;
  const atSigns = words.filter(({ kind }) => kind === "@").length;
  if (atSigns === 0) {
    const isUser = words.every(
      ({ kind, raw }, index) =>
        (kind === "." || (kind === "atom" && !raw.includes("=?"))) &&
        (index === 0 || !words[index].isSpaced),
    );
    if (isOneRun && isUser) return [{ name: comment, address: addressOf(words) }];
    return [{ name: nameOf(words), address: "" }];
  }
  const mailboxes: Mailbox[] = [];
  let name: Token[][] = [];
  for (const run of isOneRun && atSigns === 1 ? [words] : splitAtSpace(words, "@")) {
    if (hasAtSign(run)) {
      mailboxes.push({ name: nameOf(name.flat()), address: addressOf(run) });
      name = [];
    } else name.push(run);
  }
  mailboxes[mailboxes.length - 1].name ||= nameOf(name.flat()) || comment;
  return mailboxes;
}

function mailboxesOf({ before, bracketed, after }: Member): Mailbox[] {
  if (!bracketed) return bareMailboxes(before);
  const name = nameOf(withoutComments(before)) || nameOf(after) || nameOf(before);
  return [{ name, address: addressOf(bracketed) }];
}

/** The mailboxes and groups among the tokens. A member with no name and no address is skipped. */
export function readAddresses(batches: Iterable<Token[]>): Address[] {
  const list: Address[] = [];
  let group: Group | undefined;
  for (const tokens of batches) {
    for (const member of joinCutNames(splitMembers(tokens, group !== undefined))) {
      if (member.separator?.kind === ":" && !member.bracketed) {
        group = { group: nameOf(withoutComments(member.before)), members: [] };
        list.push(group);
        continue;
      }
      for (const mailbox of mailboxesOf(member)) {
        if (mailbox.name || mailbox.address) (group?.members ?? list).push(mailbox);
      }
      if (member.separator?.kind === ";") group = undefined;
    }
  }
  return list;
}
