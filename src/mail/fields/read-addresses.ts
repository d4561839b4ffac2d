// Address lists as real mail has them. Members are found among the tokens, and names are decoded
// last, so nothing that a name decodes to can act as syntax.

import { decodeValue } from "../../charset/decode-value";
import { indexOfControl } from "../../syntax/byte-classes";
import type { Address, Group, Mailbox } from "./address";
import {
  AT_SIGN,
  ATOM,
  CLOSE,
  COLON,
  COMMA,
  COMMENT,
  countOf,
  DOT,
  hasAtSign,
  type Kinds,
  LONE_QUOTE,
  OPEN,
  QUOTED,
  rawText,
  SEMICOLON,
  splitAtSpace,
  startsRun,
  type Token,
  type Tokenizer,
  type Tokens,
  without,
} from "./tokens";

/** What stands between two separators, up to the end of its first pair of brackets. */
interface Member {
  before: Tokens;
  bracketed: Tokens | undefined;
  after: Tokens;
  /** The token that ends it, if any. */
  separator: Token | undefined;
}

const NO_TOKENS: Tokens = [];

function nameOf(tokens: Tokens): string {
  if (tokens.length === 0) return "";
  const { text, isPlain, charsets } = tokens[0];
  let name = "";
  for (let index = 0; index < tokens.length; index++) {
    const { kind, start, end, isSpaced } = tokens[index];
    if (kind === LONE_QUOTE) continue;
    if (isSpaced && index > 0) name += " ";
    if (!(kind & (QUOTED | COMMENT))) name += text.slice(start, end);
    else if (isPlain) name += text.slice(start + 1, end - 1);
    else name += text.slice(start + 1, end - 1).replace(/\\(.)/gs, "$1");
  }
  return isPlain ? name : decodeValue(name, { ...charsets, words: true });
}

/** Space between two words stays, since closing it up would name someone else. */
function addressOf(tokens: Tokens): string {
  const address = rawText(without(tokens, COMMENT), " ", DOT | AT_SIGN);
  if (address === "" || tokens[0].isPlain) return address;
  return indexOfControl(address) < 0 ? decodeValue(address, tokens[0].charsets) : "";
}

function between(tokens: Tokens, start: number, end: number): Tokens {
  if (start === end) return NO_TOKENS;
  return end - start === tokens.length ? tokens : tokens.slice(start, end);
}

/** The comments that follow the last other token: the name in `jo@x.test (Jo)`. */
function trailingComments(tokens: Tokens): Tokens {
  let start = tokens.length;
  while (start > 0 && tokens[start - 1].kind === COMMENT) start--;
  return between(tokens, start, tokens.length);
}

function kindAt(tokens: Tokens, at: number): Kinds {
  return at < tokens.length ? tokens[at].kind : 0;
}

/** The index of the next token of one of the kinds in `stops`, or of the end. */
function until(tokens: Tokens, from: number, stops: Kinds): number {
  let at = from;
  while (at < tokens.length && !(tokens[at].kind & stops)) at++;
  return at;
}

function skip(tokens: Tokens, from: number, kinds: Kinds): number {
  return until(tokens, from, ~kinds);
}

function skipRoute(tokens: Tokens, from: number): number {
  if (kindAt(tokens, skip(tokens, from, COMMENT | COMMA)) !== AT_SIGN) return from;
  const end = until(tokens, from, OPEN | CLOSE | COLON | SEMICOLON);
  return kindAt(tokens, end) === COLON ? end + 1 : from;
}

/** Reads the brackets that open at `from`, and what follows them. Gives the index after that. */
function readBracketed(tokens: Tokens, from: number, member: Member): number {
  const stops = OPEN | COMMA | SEMICOLON;
  let start = skipRoute(tokens, skip(tokens, from, OPEN));
  let end = until(tokens, start, OPEN | CLOSE);
  if (kindAt(tokens, end) !== CLOSE) end = until(tokens, start, stops);
  member.bracketed = between(tokens, start, end);

  start = skip(tokens, end, CLOSE);
  end = until(tokens, start, stops | AT_SIGN);
  // With a comma left out, the text belongs to the next member.
  if (kindAt(tokens, end) & (OPEN | AT_SIGN)) end = skip(tokens, start, COMMENT);
  member.after = between(tokens, start, end);
  return end;
}

/** Whether a member's comma lies within the next one's name, as in `Doe, Jo <jo@x.test>`. */
function isStartOfName({ before, bracketed, separator }: Member): boolean {
  if (bracketed || separator?.kind !== COMMA) return false;
  return countOf(before, ~COMMENT) > 0 && !hasAtSign(before);
}

/** Moves to `member` those at the end of `earlier` that are the start of its name. */
function joinCutName(earlier: Member[], member: Member): void {
  const first = kindAt(member.before, skip(member.before, 0, COMMENT));
  if (first === 0 || first === QUOTED) return;
  let start = earlier.length;
  while (start > 0 && isStartOfName(earlier[start - 1])) start--;
  if (start === earlier.length) return;
  const cut = earlier.splice(start).flatMap((part) => [...part.before, part.separator as Token]);
  member.before = [...cut, ...member.before];
}

/** Finds the members of a list. A colon ends one only where it can open a group. */
function splitMembers(tokens: Tokens, startsInGroup: boolean): Member[] {
  const members: Member[] = [];
  let isInGroup = startsInGroup;
  for (let at = 0; at < tokens.length; ) {
    const start = at;
    at = until(tokens, at, OPEN | COMMA | SEMICOLON | (isInGroup ? 0 : COLON));
    const before = between(tokens, start, at);
    const member: Member = { before, bracketed: undefined, after: NO_TOKENS, separator: undefined };
    if (kindAt(tokens, at) === OPEN) {
      at = readBracketed(tokens, at, member);
      joinCutName(members, member);
    }
    const kind = kindAt(tokens, at);
    if (kind & (COMMA | SEMICOLON | COLON)) member.separator = tokens[at++];
    if (kind & (SEMICOLON | COLON)) isInGroup = kind === COLON;
    members.push(member);
  }
  return members;
}

function isOneRun(words: Tokens): boolean {
  for (let index = 1; index < words.length; index++) {
    if (startsRun(words, index, DOT | AT_SIGN)) return false;
  }
  return words.length > 0;
}

function isUser(words: Tokens): boolean {
  const isPiece = ({ kind, text, start, end, isSpaced }: Token, index: number): boolean =>
    (kind & (DOT | ATOM)) !== 0 &&
    (index === 0 || !isSpaced) &&
    !text.slice(start, end).includes("=?");
  return words.length > 0 && words.every(isPiece);
}

/** A member with no name and no address is skipped. */
function addMailbox(list: Address[], name: string, address: string): void {
  if (name || address) list.push({ name, address });
}

/** An address, a user with no domain, a name alone, or names and addresses with only space between. */
function addBareMailboxes(list: Address[], tokens: Tokens): void {
  const words = without(tokens, COMMENT | CLOSE | LONE_QUOTE);
  const comment = nameOf(trailingComments(tokens));
  const atSigns = countOf(words, AT_SIGN);
  if (atSigns === 0 ? isUser(words) : atSigns === 1 && isOneRun(words)) {
    addMailbox(list, comment, addressOf(words));
  } else if (atSigns === 0) {
    addMailbox(list, nameOf(words), "");
  } else {
    for (const { name, address } of spacedMailboxes(words, comment))
      addMailbox(list, name, address);
  }
}

function spacedMailboxes(words: Tokens, comment: string): Mailbox[] {
  const mailboxes: Mailbox[] = [];
  let name: Tokens[] = [];
  for (const run of splitAtSpace(words, AT_SIGN)) {
    if (hasAtSign(run)) {
      mailboxes.push({ name: nameOf(name.flat()), address: addressOf(run) });
      name = [];
    } else name.push(run);
  }
  mailboxes[mailboxes.length - 1].name ||= nameOf(name.flat()) || comment;
  return mailboxes;
}

/** The mailboxes and groups among the tokens. */
export function readAddresses(tokenizer: Tokenizer): Address[] {
  const list: Address[] = [];
  let group: Group | undefined;
  for (let tokens = tokenizer.next(); tokens; tokens = tokenizer.next()) {
    for (const member of splitMembers(tokens, group !== undefined)) {
      const { before, bracketed, after, separator } = member;
      if (bracketed) {
        const name = nameOf(without(before, COMMENT)) || nameOf(after) || nameOf(before);
        addMailbox(group?.members ?? list, name, addressOf(bracketed));
      } else if (separator?.kind === COLON) {
        group = { group: nameOf(without(before, COMMENT)), members: [] };
        list.push(group);
      } else {
        addBareMailboxes(group?.members ?? list, before);
      }
      if (separator?.kind === SEMICOLON) group = undefined;
    }
  }
  return list;
}
