// What the fields of a part's head mean, by the rules of its body.

import { decodeMimeParams } from "../charset/parameters";
import { contentDisposition } from "../fields/content-disposition";
import { type MediaType, readMediaType, tryMediaType } from "../fields/media-type";
import { Deviations } from "../headers/deviations";
import type { Block } from "../headers/head-syntax";
import { TOKEN } from "../syntax/byte-classes";
import { Cursor, SEMICOLON } from "../syntax/cursor";
import { type ParamSyntax, type Params, readParams } from "../syntax/params";
import { type PartNames, parseFormDisposition } from "./form-disposition";
import type { BodyRules } from "./rules";

const NO_NAMES: PartNames = { disposition: undefined, name: undefined, filename: undefined };

const PARAMS: ParamSyntax = {};

function parseMailDisposition(value: string, rules: BodyRules): PartNames {
  // Some mail programs leave the type out.
  const cursor = new Cursor(/^[\w*]+=/.test(value) ? `;${value}` : value, false, true);
  cursor.skipSpace();
  const disposition = cursor.run(TOKEN).toLowerCase() || undefined;
  const { name, filename } = decodeMimeParams(readParams(cursor, PARAMS), rules.charsets);
  return { disposition, name, filename };
}

/** Undefined if the value is malformed. */
function parseDisposition(value: string, rules: BodyRules): PartNames | undefined {
  if (rules.kind === "mail") return parseMailDisposition(value, rules);
  if (rules.kind === "form" || /^form-data\b/i.test(value)) {
    return parseFormDisposition(value, rules.formCharset, rules.charsets);
  }
  const parsed = contentDisposition.tryParse(value);
  return (
    parsed && { disposition: parsed.type, name: parsed.params.name, filename: parsed.filename }
  );
}

/** What a head's Content-Disposition says. A tolerated fault is added to the head's warnings. */
export function namesIn(block: Block, headOffset: number, rules: BodyRules): PartNames {
  const values = block.headers.getAll("content-disposition");
  if (values.length === 0) return NO_NAMES;
  const names = parseDisposition(values[0], rules);
  if (names && values.length === 1) return names;
  const deviations = new Deviations(rules.policy, block.warnings);
  const fault = names ? "a second" : "a malformed";
  deviations.report("invalid-field", headOffset, `A part has ${fault} Content-Disposition`);
  block.warnings = deviations.warnings;
  return names ?? NO_NAMES;
}

/** Undefined if the value is malformed. In mail, whatever follows the parameters is ignored. */
export function parsePartType(value: string, rules: BodyRules): MediaType | undefined {
  if (rules.kind !== "mail") return tryMediaType(value);
  const cursor = new Cursor(value, false, true);
  cursor.skipSpace();
  const parsed = cursor.attempt(readMediaType);
  return parsed && { type: parsed.type, params: decodeMimeParams(parsed.params, rules.charsets) };
}

/** The parameters of a mail part's malformed type, which still tell its charset and name. */
export function salvageParams(value: string, rules: BodyRules): Params {
  const cursor = new Cursor(rules.kind === "mail" ? value : "", false, true);
  cursor.skipTo(SEMICOLON);
  return decodeMimeParams(readParams(cursor, PARAMS), rules.charsets);
}

export function isMultipart(type: string): boolean {
  return type.startsWith("multipart/");
}

/** RFC 2046 §5.2.1 and RFC 6532 §3.7. */
export function isMessage(type: string): boolean {
  return type === "message/rfc822" || type === "message/global";
}
