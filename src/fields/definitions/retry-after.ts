import { type Field, fieldFromGrammar } from "../core/field";
import { writeInteger } from "../core/write";
import { readHttpDate, writeHttpDate } from "./shared/http-date";
import { readDeltaSeconds } from "./shared/numbers";

/**
 * Retry-After: the seconds to wait, or the date to wait for. RFC 9110 §10.2.3.
 *
 *     Retry-After = HTTP-date / delay-seconds
 */
export const retryAfter: Field<number | Date> = /* @__PURE__ */ fieldFromGrammar<number | Date>({
  name: "Retry-After",
  parse: (cursor) => (/[a-z]/i.test(cursor.text) ? readHttpDate(cursor) : readDeltaSeconds(cursor)),
  format: (wait) => (typeof wait === "number" ? writeInteger(wait) : writeHttpDate(wait)),
});
