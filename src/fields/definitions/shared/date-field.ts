import { type Cursor, SEMICOLON } from "../../../syntax/cursor";
import { type Field, fieldFromGrammar } from "../../core/field";
import { readHttpDate, writeHttpDate } from "./http-date";

export function readDateValue(cursor: Cursor, onlyGmt = false): Date {
  const date = readHttpDate(cursor, onlyGmt);
  cursor.skipSpace();
  // Old browsers add "; length=123".
  if (!cursor.strict && cursor.peek() === SEMICOLON) cursor.until(",");
  return date;
}

export function dateField(name: string): Field<Date> {
  return fieldFromGrammar({ name, parse: readDateValue, format: writeHttpDate });
}
