import type { Cursor } from "../../syntax/cursor";
import { type ParamSyntax, type Params, readParams } from "../../syntax/params";
import { trimBlanks } from "../../syntax/text";
import { type Field, fieldFromGrammar } from "../core/field";
import { type ParamsInit, withParams, writeList, writeParam } from "../core/write";
import { needsExtValue, resolveTextParam, writeExtParam } from "./shared/text-param";
import { checkUri, writeUri } from "./shared/uri";

/** A member of Link. `params.title` is decoded text, and a parameter with no value is `""`. */
export interface Link {
  /** A URI reference, which may be relative. */
  target: string;
  params: Params;
}

const PARAMS: ParamSyntax = { inList: true, spacedEquals: true, bareNames: true };

function readLink(cursor: Cursor): Link {
  cursor.expect(0x3c);
  const start = cursor.at;
  const uri = cursor.until("<>");
  if (!cursor.strict) cursor.skipBlanks();
  // A target that never closes must not swallow the next link.
  if (cursor.peek() === 0x3c) cursor.at = start;
  cursor.expect(0x3e);
  const target = checkUri(cursor, cursor.strict ? uri : trimBlanks(uri));
  const params = readParams(cursor, PARAMS);
  resolveTextParam(cursor, params, "title", "title*");
  return { target, params };
}

function writeLinkParam(name: string, value: string): string {
  if (name === "title" && needsExtValue(value)) return writeExtParam(name, value);
  return value === "" ? name : writeParam(name, value);
}

/**
 * Link: typed links to other resources. RFC 8288 §3.
 *
 *     Link = #( "<" URI-Reference ">" *( OWS ";" OWS link-param ) )
 *
 * @example link.parse('</page/2>; rel="next"')[0].target // "/page/2"
 */
export const link: Field<Link[], Link[], readonly { target: string; params?: ParamsInit }[]> =
  /* @__PURE__ */ fieldFromGrammar({
    name: "Link",
    repeats: "join",
    parse: (cursor) => cursor.list(readLink),
    format: (links) =>
      writeList(links, ({ target, params }) =>
        withParams(`<${writeUri(target)}>`, params, writeLinkParam),
      ),
  });
