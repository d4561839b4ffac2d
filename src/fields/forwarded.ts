import { isBlank } from "../syntax/byte-classes";
import { type Cursor, SEMICOLON } from "../syntax/cursor";
import { atParamEnd, noParams, type ParamSyntax, type Params, readParam } from "../syntax/params";
import { type Field, fieldFromGrammar } from "./field";
import { cannotWrite, type ParamsInit, writeEachParam, writeList } from "./write";

const PAIRS: ParamSyntax = { inList: true, uniqueNames: true };

function readHop(cursor: Cursor): Params {
  const params = noParams();
  do {
    cursor.skipStraySpace();
    if (!atParamEnd(cursor, PAIRS) && !isBlank(cursor.peek())) readParam(cursor, PAIRS, params);
  } while (cursor.eat(SEMICOLON));
  return cursor.strict || Object.keys(params).length > 0 ? params : cursor.fail("a parameter");
}

function writeHop(params: ParamsInit): string {
  return writeEachParam(params).join(";") || cannotWrite("{}", "a hop with a parameter");
}

/**
 * Forwarded: what each proxy saw, from the one nearest the client. Only the hops that your own
 * proxies added can be trusted. RFC 7239 §4.
 *
 *     Forwarded = 1#( [ token "=" value ] *( ";" [ token "=" value ] ) )
 */
export const forwarded: Field<Params[], Params[], readonly ParamsInit[]> =
  /* @__PURE__ */ fieldFromGrammar({
    name: "Forwarded",
    repeats: "join",
    parse: (cursor) => cursor.nonEmptyList(readHop),
    format: (hops) => writeList(hops, writeHop),
  });
