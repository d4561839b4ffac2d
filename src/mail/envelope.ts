// The line that starts a message in a mailbox: RFC 4155 Appendix A, as mail programs vary it.

/** RFC 5322 §2.1.1, with the line end. A longer line is no envelope. */
export const ENVELOPE_BYTES = 1000;

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";
const TIME = "\\d\\d?:\\d\\d(?::\\d\\d)?";
const ZONES = "(?: (?:[a-z]{1,5}|(?:[a-z]{3})?[+-]\\d\\d(?::?\\d\\d)?|\\([a-z ]+\\))){0,2}";
/** One word, an address that an archive has disguised, or an address with spaces in it. */
const SENDER = '(?:[^ :][^ ]*|[^ ]+ at [^ ]+|[^:].* [^ @]*@[^ ]+|[^:].*[">)])';
/** In the order of C's `ctime`, or in that of a Date field. */
const DATE = `(?:${MONTH} \\d\\d? ${TIME}${ZONES} \\d{4}|\\d\\d? ${MONTH} \\d{4} ${TIME})${ZONES}`;
const WEEKDAY = "(?:mon|tue|wed|thu|fri|sat|sun),?";

let ending: RegExp | undefined;
let sender: RegExp | undefined;

/** Whether a line is an envelope, given its text after `From `. */
export function isEnvelope(text: string): boolean {
  ending ??= new RegExp(` (?:${WEEKDAY} )?${DATE}(?: remote from [^ ]+)? ?$`, "i");
  sender ??= new RegExp(`^(?: ${SENDER})?$`, "s");
  const words = ` ${text}`.replace(/[ \t]+/g, " ");
  const date = words.search(ending);
  // A bounce's sender is empty, and some programs write it so.
  return date === 0 ? /^[ \t]/.test(text) : date > 0 && sender.test(words.slice(0, date));
}
