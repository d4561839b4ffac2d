// Fields that are a list of names. Those that ignore case come back in lower case.

import { type Cursor, EQUALS, SEMICOLON } from "../syntax/cursor";
import { hasUnclosedQuote, splitList } from "../syntax/list";
import { type ParamSyntax, readParams } from "../syntax/params";
import { type Field, fieldFromGrammar } from "./field";
import { readLanguageTag } from "./weighted";
import { cannotWrite, writeEachParam, writeList, writeParam, writeText } from "./write";

type ListField = Field<string[], string[], readonly string[]>;

/** Text that stays one member of a list, whatever stands beside it. */
export function writeMember(member: string): string {
  const isOneMember = !hasUnclosedQuote(writeText(member)) && splitList(member)[0] === member;
  return isOneMember ? member : cannotWrite(member, "one member of a list");
}

/** Some senders use ";" or a space instead, and a cache must not miss one that Vary lists. */
function readCommalessList(cursor: Cursor, member: (cursor: Cursor) => string): string[] {
  const members: string[] = [];
  cursor.eachMember(() => {
    const name = member(cursor);
    const isSpaced = cursor.skipSpace();
    if (!cursor.eat(SEMICOLON) && !isSpaced) cursor.expectMemberEnd();
    members.push(name);
  });
  return members;
}

function listField(
  name: string,
  member: (cursor: Cursor) => string,
  { alwaysStrict = false, needsMember = false } = {},
): ListField {
  return fieldFromGrammar({
    name,
    repeats: "join",
    alwaysStrict,
    parse: (cursor) => {
      if (!cursor.strict && !cursor.text.includes(",")) return readCommalessList(cursor, member);
      return needsMember ? cursor.nonEmptyList(member) : cursor.list(member);
    },
    format: (members) => writeList(members, writeMember),
  });
}

const EXPECTATION_PARAMS: ParamSyntax = { inList: true, emptyParams: true };
export const CODING_PARAMS: ParamSyntax = { inList: true, spacedEquals: true };

function readName(cursor: Cursor): string {
  return cursor.lowerToken("a name");
}

function readMethod(cursor: Cursor): string {
  return cursor.token("a method");
}

/** `token [ "=" ( token / quoted-string ) ]` */
function readDirective(cursor: Cursor): string {
  const name = readName(cursor);
  return cursor.eat(EQUALS) ? writeParam(name, cursor.tokenOrQuoted()) : name;
}

function andParams(head: string, cursor: Cursor, syntax: ParamSyntax): string {
  return [head, ...writeEachParam(readParams(cursor, syntax))].join(";");
}

function readExpectation(cursor: Cursor): string {
  const directive = readDirective(cursor);
  return directive.includes("=") ? andParams(directive, cursor, EXPECTATION_PARAMS) : directive;
}

function readTransferCoding(cursor: Cursor): string {
  return andParams(readName(cursor), cursor, CODING_PARAMS);
}

/** Accept-Ranges: the range units that a resource supports, or `none`. RFC 9110 §14.3. */
export const acceptRanges: ListField = /* @__PURE__ */ listField("Accept-Ranges", readName, {
  needsMember: true,
});

/** Allow: the methods that a resource supports, in the case sent. RFC 9110 §10.2.1. */
export const allow: ListField = /* @__PURE__ */ listField("Allow", readMethod);

/** Connection: options for this connection, and the fields that end at it. RFC 9110 §7.6.1. */
export const connection: ListField = /* @__PURE__ */ listField("Connection", readName);

/** Content-Encoding: the codings applied to the content, in that order. RFC 9110 §8.4. */
export const contentEncoding: ListField = /* @__PURE__ */ listField("Content-Encoding", readName);

/** Content-Language: the languages of the audience, in the case sent. RFC 9110 §8.5. */
export const contentLanguage: ListField = /* @__PURE__ */ listField(
  "Content-Language",
  readLanguageTag,
);

/** Expect: what a client needs of the server, such as `100-continue`. RFC 9110 §10.1.1. */
export const expect: ListField = /* @__PURE__ */ listField("Expect", readExpectation);

/** Pragma: HTTP/1.0's cache directives, such as `no-cache`. RFC 7234 §5.4. */
export const pragma: ListField = /* @__PURE__ */ listField("Pragma", readDirective);

/** Trailer: the fields that may follow the body. RFC 9110 §6.6.2. */
export const trailer: ListField = /* @__PURE__ */ listField("Trailer", readName);

/** Transfer-Encoding: the codings applied to the body, in order. Always strict. RFC 9112 §6.1. */
export const transferEncoding: ListField = /* @__PURE__ */ listField(
  "Transfer-Encoding",
  readTransferCoding,
  { alwaysStrict: true },
);

/** Vary: the request fields that chose this response, or `*`. RFC 9110 §12.5.5. */
export const vary: ListField = /* @__PURE__ */ listField("Vary", readName);
