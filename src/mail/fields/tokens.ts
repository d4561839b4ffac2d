// The lexical layer of addresses and ids, RFC 5322 §3.2. It takes any text, and decodes none.

import type { Cursor } from "../../syntax/cursor";
import { closingQuote } from "../../syntax/list";

type Special = "<" | ">" | "@" | "," | ";" | ":" | ".";

export interface Token {
  /** `stray` is a quote, parenthesis or bracket with no partner, or an escape outside quotes. */
  kind: Special | "atom" | "quoted" | "literal" | "comment" | "encoded" | "stray";
  /** As written, with its quotes or parentheses. */
  raw: string;
  /** Whether space or a comment comes before it. */
  isSpaced: boolean;
}

const ATOM = /[^ \t\r\n()<>[\]:;@\\,."]+/y;
const LITERAL = /\[[^[\]\\]*\]/y;
const PLAIN_LITERAL = /\[[\w.: -]*\]/y;
const ENCODED_WORD = /=\?[\w*-]+\?[bq]\?[^ \t?\\]*\?=(?![@.])/iy;

/** A token weighs far more than its text, so a long list is read a batch at a time. */
const BATCH_TOKENS = 1024;
const MAX_BATCH_TOKENS = 131_072;

/** Makes a test of whether a batch can end with its latest token, and cut no member or name. */
function batchEnder(): (token: Token, count: number) => boolean {
  let isInBrackets = false;
  let hasAddress = false;
  return ({ kind }, count) => {
    if (kind === "<" || kind === ">") isInBrackets = kind === "<";
    if (kind === "@" || kind === ">") hasAddress = true;
    if (isInBrackets || !(kind === "," || kind === ";" || kind === ">")) return false;
    const isBest = hasAddress && kind !== ">";
    if (kind !== ">") hasAddress = false;
    return count >= BATCH_TOKENS * (isBest ? 1 : 4);
  };
}

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

/** Where each comment that closes ends, by its start, else 0. One pass, however many never close. */
function commentEnds(text: string): Int32Array {
  const ends = new Int32Array(text.length);
  const open: number[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "(") open.push(at);
    else if (text[at] === ")" && open.length > 0) ends[open.pop() as number] = at + 1;
  }
  return ends;
}

/**
 * Unfolds a value and cuts it into batches of tokens. With `wholeWords`, an encoded word is one token even if
 * it holds specials, which RFC 2047 §5 forbids and mail programs write.
 */
export function* tokenize(cursor: Cursor, wholeWords = false): Iterable<Token[]> {
  const text = cursor.text.replace(/\r?\n(?=[ \t])/g, "").replace(/[\r\n]/g, " ");
  const comments = text.includes("(") ? commentEnds(text) : undefined;
  const endsBatch = batchEnder();
  let tokens: Token[] = [];
  let at = 0;
  let isSpaced = false;
  let quotesClose = true;
  let isInDomain = false;

  /** Adds the token that ends at `end`, if there is one. */
  function take(kind: Token["kind"], end = 0): boolean {
    if (end === 0) return false;
    tokens.push({ kind, raw: text.slice(at, end), isSpaced });
    isSpaced = kind === "comment";
    if (!isSpaced) isInDomain = kind === "@";
    at = end;
    return true;
  }

  function takeEnclosed(char: string): boolean {
    if (char === "(") return take("comment", comments?.[at]);
    if (char === "[")
      return take("literal", endOfMatch(isInDomain ? LITERAL : PLAIN_LITERAL, text, at));
    if (char === "=" && wholeWords) return take("encoded", endOfMatch(ENCODED_WORD, text, at));
    if (char !== '"' || !quotesClose) return false;
    quotesClose = take("quoted", closingQuote(text, at) + 1);
    return quotesClose;
  }

  while (at < text.length) {
    const char = text[at];
    if (char === " " || char === "\t") {
      isSpaced = true;
      at++;
      continue;
    }
    if ("<>@,;:.".includes(char)) take(char as Special, at + 1);
    else if (!takeEnclosed(char) && !take("atom", endOfMatch(ATOM, text, at)))
      take("stray", at + (char === "\\" ? 2 : 1));

    if (endsBatch(tokens[tokens.length - 1], tokens.length)) {
      yield tokens;
      tokens = [];
    } else if (tokens.length > MAX_BATCH_TOKENS) {
      cursor.at = at;
      cursor.fail("a member of reasonable length to end");
    }
  }
  yield tokens;
}

export function withoutComments(tokens: readonly Token[]): Token[] {
  return tokens.filter(({ kind }) => kind !== "comment");
}

export function hasAtSign(tokens: readonly Token[]): boolean {
  return tokens.some(({ kind }) => kind === "@");
}

/** Cuts tokens at space, except next to one of the characters in `joiners`. */
export function splitAtSpace(tokens: readonly Token[], joiners: string): Token[][] {
  const runs: Token[][] = [];
  tokens.forEach((token, index) => {
    const continues =
      index > 0 &&
      (!token.isSpaced || joiners.includes(token.raw) || joiners.includes(tokens[index - 1].raw));
    if (continues) runs[runs.length - 1].push(token);
    else runs.push([token]);
  });
  return runs;
}

export function rawText(tokens: readonly Token[]): string {
  return tokens.map(({ raw }) => raw).join("");
}
