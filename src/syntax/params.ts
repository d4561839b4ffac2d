// Parameters: RFC 9110 §5.6.6, and its variants in RFC 2045, 6266 and 8288.

import { indexOfControl, TOKEN } from "./byte-classes";
import { COMMA, type Cursor, END, EQUALS, QUOTE, SEMICOLON } from "./cursor";

/** Parameters by their lower-case names, in an object with no prototype. */
export type Params = Record<string, string>;

/** Where the grammars of parameters differ. */
export interface ParamSyntax {
  /** A comma ends the parameters. */
  readonly inList?: boolean;
  /** Strict takes space around `=`. */
  readonly spacedEquals?: boolean;
  /** Strict takes a `;` with nothing after it. */
  readonly emptyParams?: boolean;
  /** A name with no value has the value "". */
  readonly bareNames?: boolean;
  /** Strict refuses a repeated name. */
  readonly uniqueNames?: boolean;
}

export function noParams(): Params {
  return Object.create(null);
}

export function atParamEnd(cursor: Cursor, syntax: ParamSyntax): boolean {
  const code = cursor.peek();
  return code === END || code === SEMICOLON || (code === COMMA && syntax.inList === true);
}

/** What senders put after `=`, up to the next parameter. Undefined if it has no meaning. */
function looseValue(cursor: Cursor, syntax: ParamSyntax): string | undefined {
  const start = cursor.at;
  let value: string;
  if (cursor.peek() === QUOTE) {
    // An open quote must not swallow the members that a proxy appends.
    if (syntax.inList && !cursor.atQuoted()) cursor.fail("a quoted string that ends");
    value = cursor.quoted();
  } else {
    value = cursor.run(TOKEN);
    // In mail a comment may follow a token. Looking for its end must not be repeated.
    const afterToken = cursor.at;
    cursor.skipSpace();
    if (atParamEnd(cursor, syntax)) return value || undefined;
    if (cursor.at === afterToken) cursor.at = start;
    value = cursor.text.slice(start, cursor.at) + cursor.until(syntax.inList ? ";," : ";");
  }
  return cursor.isMime || indexOfControl(value) < 0 ? value : undefined;
}

/** Reads `name=value` into `params`, unless it has that name already. */
export function readParam(cursor: Cursor, syntax: ParamSyntax, params: Params): void {
  const { strict } = cursor;
  const takesSpace = !strict || cursor.isMime || syntax.spacedEquals;
  const name = (strict ? cursor.token("a parameter") : cursor.run(TOKEN)).toLowerCase();
  if (takesSpace) cursor.skipSpace();
  let value: string | undefined;
  if (cursor.eat(EQUALS)) {
    if (takesSpace) cursor.skipSpace();
    value = strict ? cursor.tokenOrQuoted() : looseValue(cursor, syntax);
  } else if (syntax.bareNames && atParamEnd(cursor, syntax)) {
    value = "";
  } else if (strict) {
    cursor.expect(EQUALS);
  }
  if (!strict) cursor.skipTo(SEMICOLON, syntax.inList ? COMMA : SEMICOLON);

  if (value === undefined || name === "") return;
  if (params[name] === undefined) params[name] = value;
  else if (strict && syntax.uniqueNames) cursor.fail(`one parameter "${name}", not two,`);
}

/** `*( OWS ";" OWS parameter )`. Unless strict, a parameter with no meaning is skipped. */
export function readParams(cursor: Cursor, syntax: ParamSyntax): Params {
  const params = noParams();
  for (cursor.skipSpace(); cursor.eat(SEMICOLON); cursor.skipSpace()) {
    cursor.skipSpace();
    const isEmpty = atParamEnd(cursor, syntax) && (syntax.emptyParams || !cursor.strict);
    if (!isEmpty) readParam(cursor, syntax, params);
  }
  return params;
}
