// The fields of a head that is about to be written, as lines that a strict parser accepts.

import { BARE_LF, FOLDED } from "../../assembly/layout";
import { CODINGS, LENGTH } from "../fields/decisions/framing";
import { EditedFields } from "../headers/edited-fields";
import type { FieldLine, FieldStore } from "../headers/field-store";
import { eachField, type HeaderMapInit, PSEUDO_HEADER } from "../headers/header-init";
import { HeaderMap, isAnyHeaderMap, mapOfStore } from "../headers/header-map";
import { IndexedFields } from "../headers/indexed-fields";
import { adoptField, writeField } from "../headers/write-field";
import { indexOfControl } from "../syntax/byte-classes";
import type { Bytes } from "../syntax/bytes";
import { equalsIgnoringCase, trimBlanks } from "../syntax/text";
import { HeadWriter } from "./head-writer";

/** A user's names and values, in turn. They are checked as they are written. */
class GivenFields {
  readonly list: string[] = [];

  constructor(init: HeaderMapInit) {
    eachField(init, (name, value) => {
      if (typeof name === "string" && typeof value === "string") this.list.push(name, value);
      else if (typeof name === "string" && typeof value === "number")
        this.list.push(name, `${value}`);
      else if (!PSEUDO_HEADER.test(name)) adoptField(name, value, "http");
    });
  }

  getAll(name: string): string[] {
    const { list } = this;
    const values: string[] = [];
    for (let at = 0; at < list.length; at += 2) {
      if (list[at] === name || equalsIgnoringCase(list[at], name))
        values.push(trimBlanks(list[at + 1]));
    }
    return values;
  }
}

export type OutgoingFields = GivenFields | FieldStore;

export function outgoingFields(init: HeaderMapInit = []): OutgoingFields {
  if (init instanceof HeaderMap) return HeaderMap.storeOf(init);
  return isAnyHeaderMap(init) ? HeaderMap.storeOf(new HeaderMap(init)) : new GivenFields(init);
}

/** The fields after `edit`, which works on a copy. */
export function editedCopy(
  fields: OutgoingFields,
  edit: (headers: HeaderMap) => void,
): OutgoingFields {
  const copy =
    fields instanceof GivenFields
      ? new HeaderMap(fields.list)
      : new HeaderMap(mapOfStore(fields), { dialect: fields.dialect });
  edit(copy);
  return HeaderMap.storeOf(copy);
}

/** llhttp takes a tab after these values as part of them, and so frames the body differently. */
function isTabbedFraming(name: string, raw: string): boolean {
  const isFraming = equalsIgnoringCase(name, LENGTH) || equalsIgnoringCase(name, CODINGS);
  return isFraming && raw.includes("\t", raw.trimEnd().length);
}

/** A line's own bytes if they are strict, else a new line for its name and value. */
function strictLine({ name, value, raw }: FieldLine): string {
  const written = writeField(name, value, "http").raw;
  const isStrict =
    raw[name.length] === ":" && raw.endsWith("\r\n") && indexOfControl(raw) === raw.length - 2;
  return isStrict && !isTabbedFraming(name, raw) ? raw : written;
}

/** Whether the scan, and `writeField` for each edit, have shown every line to be strict. */
function isKnownStrict(store: FieldStore): boolean {
  const scanned = store instanceof EditedFields ? store.scanned : store;
  return (
    scanned instanceof IndexedFields &&
    scanned.dialect === "http" &&
    !(scanned.allFlags & (BARE_LF | FOLDED)) &&
    !scanned.text.includes("\t", scanned.origin)
  );
}

/** A first line that has been checked, the fields, and the empty line. */
export function writeHead(firstLine: string, fields: OutgoingFields): Bytes {
  const writer = new HeadWriter();
  if (fields instanceof GivenFields) {
    const { list } = fields;
    writer.copy(firstLine);
    for (let at = 0; at < list.length; at += 2) {
      if (writer.tryField(list[at], list[at + 1]) || PSEUDO_HEADER.test(list[at])) continue;
      writer.copy(strictLine(adoptField(list[at], list[at + 1], "http")));
    }
  } else if (isKnownStrict(fields)) {
    writer.copy(firstLine + fields.raw());
  } else {
    writer.copy(firstLine);
    // Lines that were skipped are left out.
    for (const line of fields.lines()) if (line.name !== "") writer.copy(strictLine(line));
  }
  writer.copy("\r\n");
  return writer.finish();
}
