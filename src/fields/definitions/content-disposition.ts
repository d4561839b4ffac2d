import { decodeMimeParams } from "../../charset/parameters";
import type { Cursor } from "../../syntax/cursor";
import { splitList } from "../../syntax/list";
import { noParams, type ParamSyntax, type Params, readParams } from "../../syntax/params";
import { type Field, fieldFromGrammar } from "../core/field";
import { cannotWrite, type ParamsInit, withParams, writeParam, writeToken } from "../core/write";
import { resolveTextParam, writeExtParam } from "./shared/text-param";

/** The meaning of a Content-Disposition. */
export interface ContentDisposition {
  /** Such as `"attachment"`, in lower case. */
  type: string;
  /** Decoded text, as sent: pass it through `safeFilename` before using it as a path. */
  filename?: string;
  params: Params;
}

interface ContentDispositionInit {
  type: string;
  filename?: string;
  params?: ParamsInit;
}

const PARAMS: ParamSyntax = { spacedEquals: true, uniqueNames: true };

function parse(cursor: Cursor): ContentDisposition {
  // A runtime has joined two lines, and the second would pass for the end of a filename.
  const later = cursor.isMime || !cursor.text.includes(", ") ? [] : splitList(cursor.text).slice(1);
  if (later.some((member) => /^(attachment|inline)(;|$)/i.test(member)))
    cursor.fail("one disposition, not several,");
  const type = cursor.lowerToken("a disposition type");
  let params = readParams(cursor, PARAMS);
  if (cursor.isMime) params = decodeMimeParams(params, cursor.charsets);
  else resolveTextParam(cursor, params, "filename", "filename*");
  const { filename } = params;
  return filename === undefined ? { type, params } : { type, filename, params };
}

const PLAIN = /^(?:attachment|inline)(?:; filename=(?:"[ !#-[\]-~]*"|[\w.-]+))?$/;

/** One of the two usual types, alone or with an ASCII filename. */
function parsePlain(value: string): ContentDisposition | undefined {
  if (!PLAIN.test(value)) return undefined;
  const type = value[0] === "a" ? "attachment" : "inline";
  const params = noParams();
  if (value.length === type.length) return { type, params };
  const start = type.length + "; filename=".length;
  const filename = value[start] === '"' ? value.slice(start + 1, -1) : value.slice(start);
  params.filename = filename;
  return { type, filename, params };
}

/** RFC 6266 appendix D: browsers differ on backslashes, and decode `%XX` and encoded words. */
function writeFilename(filename: string): string {
  const fallback = filename
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]|["\\]|%(?=[\da-fA-F]{2})|=(?=\?)/gu, "_");
  const plain = `filename="${fallback}"`;
  return fallback === filename ? plain : `${plain}; ${writeExtParam("filename", filename)}`;
}

function format({ type, filename, params }: ContentDispositionInit): string {
  const rival = Object.keys(params ?? {}).find((name) => /^filename\*/i.test(name));
  if (rival) cannotWrite(rival, "given as filename, which is encoded for you");
  const all = filename === undefined ? params : { ...params, filename };
  return withParams(writeToken(type), all, (name, value) =>
    name === "filename" ? writeFilename(value) : writeParam(name, value),
  );
}

/**
 * Content-Disposition: whether to show or save the content, and under which name. RFC 6266 and
 * RFC 2183. `format` writes any Unicode filename, with an ASCII fallback.
 *
 *     Content-Disposition = disposition-type *( ";" disposition-parm )
 *
 * @example contentDisposition.format({ type: "attachment", filename: "résumé.pdf" })
 */
export const contentDisposition: Field<
  ContentDisposition,
  ContentDisposition,
  ContentDispositionInit
> = /* @__PURE__ */ fieldFromGrammar({ name: "Content-Disposition", parse, parsePlain, format });
