// What the fields of a part's head mean, in mail and over HTTP.

import { decodeMimeParams } from "../charset/parameters";
import { contentDisposition } from "../fields/content-disposition";
import { type MediaType, readMediaType, tryMediaType } from "../fields/media-type";
import { TOKEN } from "../syntax/byte-classes";
import { Cursor, SEMICOLON } from "../syntax/cursor";
import { noParams, type ParamSyntax, type Params, readParams } from "../syntax/params";
import { isUsableBoundary, multipartTypeOf } from "./boundary";
import type { BodyContext } from "./context";
import { type PartNames, readFormDisposition } from "./form-disposition";
import type { Entity } from "./parser/entity";

const PARAMS: ParamSyntax = {};

/** One look at the whole value is quicker than listing its parameters to see if any is encoded. */
function decoded(params: Params, value: string, { charsets }: BodyContext): Params {
  return /[*?\x80-\uffff]/.test(value) ? decodeMimeParams(params, charsets) : params;
}

export function readMailDisposition(value: string, context: BodyContext): PartNames {
  // Some mail programs leave the type out.
  const cursor = new Cursor(/^[\w*]+=/.test(value) ? `;${value}` : value, false, true);
  cursor.skipSpace();
  const disposition = cursor.run(TOKEN).toLowerCase() || undefined;
  const { name, filename } = decoded(readParams(cursor, PARAMS), value, context);
  return { disposition, name, filename };
}

export function readHttpDisposition(value: string, context: BodyContext): PartNames | undefined {
  if (/^form-data\b/i.test(value)) return readFormDisposition(value, context);
  const parsed = contentDisposition.tryParse(value);
  return (
    parsed && { disposition: parsed.type, name: parsed.params.name, filename: parsed.filename }
  );
}

/** Ignores whatever follows the parameters. Those of a malformed type still tell charset and name. */
export function readMailType(value: string, context: BodyContext): MediaType {
  const cursor = new Cursor(value, false, true);
  cursor.skipSpace();
  const parsed = cursor.attempt(readMediaType);
  if (parsed === undefined) {
    cursor.at = 0;
    cursor.skipTo(SEMICOLON);
  }
  const params = parsed?.params ?? readParams(cursor, PARAMS);
  return { type: parsed?.type ?? "", params: decoded(params, value, context) };
}

export function readHttpType(value: string): MediaType {
  return tryMediaType(value) ?? { type: "", params: noParams() };
}

export function mailBoundary({ contentType }: Entity): string {
  const boundary = contentType.params.boundary?.trimEnd() ?? "";
  return isUsableBoundary(boundary) ? boundary : "";
}

export function httpBoundary({ headers, bodyOffset }: Entity): string {
  return multipartTypeOf(headers.getAll("content-type").join(", "), bodyOffset).boundary;
}
