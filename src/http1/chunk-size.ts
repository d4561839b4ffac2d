// RFC 9112 §7.1:
//
//     chunk-size *( BWS ";" BWS token [ BWS "=" BWS ( token / quoted-string ) ] ) CRLF

import type { Deviations } from "../headers/deviations";
import { hexValue, indexOfControl, skipClass, TOKEN } from "../syntax/byte-classes";
import { closingQuote } from "../syntax/list";
import { skipBlanks } from "../syntax/text";

/** The end of the extension at `from`, or -1 if it is malformed. */
function skipExtension(line: string, from: number): number {
  const semicolon = skipBlanks(line, from);
  const name = skipBlanks(line, semicolon + 1);
  const nameEnd = skipClass(line, TOKEN, name);
  if (line[semicolon] !== ";" || nameEnd === name) return -1;
  const equals = skipBlanks(line, nameEnd);
  if (line[equals] !== "=") return nameEnd;
  const value = skipBlanks(line, equals + 1);
  const end = line[value] === '"' ? closingQuote(line, value) + 1 : skipClass(line, TOKEN, value);
  return end > value ? end : -1;
}

export function checkSizeOpening(byte: number, offset: number, deviations: Deviations): void {
  if (hexValue(byte) >= 0) return;
  throw deviations.error("invalid-chunk", offset, "A chunk does not start with a hexadecimal size");
}

/** The size in a whole line, given without its LF. Extensions are checked, then ignored. */
export function parseChunkSize(raw: string, offset: number, deviations: Deviations): number {
  const hasCr = raw.endsWith("\r");
  const line = hasCr ? raw.slice(0, -1) : raw;
  const invalid = (at: number, problem: string): Error =>
    deviations.error("invalid-chunk", offset + at, problem);

  let size = 0;
  let at = 0;
  for (; hexValue(line.charCodeAt(at)) >= 0; at++) size = size * 16 + hexValue(line.charCodeAt(at));
  if (size > Number.MAX_SAFE_INTEGER) throw invalid(0, "A chunk's size is 2^53 or more");

  if (skipBlanks(line, at) === line.length) {
    if (at < line.length)
      deviations.report("chunk-size-padding", offset + at, "Spaces follow a chunk's size");
    if (!hasCr)
      deviations.report("bare-lf", offset + line.length, "A chunk's size ends in LF without CR");
    return size;
  }

  const control = indexOfControl(line);
  if (control >= 0) throw invalid(control, "A chunk-size line holds a control byte");
  while (at < line.length) {
    const end = skipExtension(line, at);
    if (end < 0) throw invalid(at, "What follows a chunk's size is not a valid extension");
    at = end;
  }
  // Other parsers read on past this LF, so no leniency ends the line here.
  if (!hasCr) throw invalid(at, "A chunk's extension ends in LF without CR");
  return size;
}
