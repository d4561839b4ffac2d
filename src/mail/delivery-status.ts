// RFC 3464 §2 and RFC 6533: a group of fields about the message, then one for each recipient.
// Real reports leave out the empty lines between groups and the space before a continued line,
// so this reads lines by itself and not as heads.

import { decodeValue } from "../charset/decode-value";
import { type Input, inputBytes, toByteString } from "../syntax/bytes";
import {
  checkLimitsPlace,
  type Limits,
  limitError,
  MAIL_LIMITS,
  resolveLimits,
} from "../syntax/limits";
import { date } from "./fields/date";
import { returnPath } from "./fields/return-path";

/** What became of a message. */
export interface DeliveryStatus {
  /** The name of the server that reports. */
  reportingMta?: string;
  /** The id that the sender gave the message's envelope: RFC 3461 §4.4. */
  envelopeId?: string;
  arrivalDate?: Date;
  recipients: {
    /** The address that delivery was tried to, or `""`. */
    address: string;
    /** The address that the sender gave, before any forwarding. */
    originalAddress?: string;
    /** `"failed"`, `"delayed"`, `"delivered"`, `"relayed"`, `"expanded"`, another word, or `""`. */
    action: string;
    /** A code of RFC 3463 such as `"5.1.1"`, or `""`. */
    status: string;
    /** What the refusing server said, on one line. */
    diagnostic?: string;
    /** That server's name. */
    remoteMta?: string;
  }[];
}

interface Line {
  name: string;
  value: string;
  offset: number;
}

type Group = Map<string, string>;

const FIELD = /^([a-z][\w-]*)[ \t]*:(?!\/\/)/i;
const ABOUT_MESSAGE = /^(?:reporting-mta|original-envelope-id|arrival-date)$/;
const ONCE_A_RECIPIENT = /^(?:(?:final|original)-recipient|action|status)$/;
const STATUS = /(?<![\d.])[245]\.\d{1,3}\.\d{1,3}(?!\.?\d)/;
/** As in `rfc822; jo@x.test`. */
const TYPE = /^([a-z][\w-]*)[ \t]*(?:\([^()]*\)[ \t]*)?;[ \t]*/i;

/** Each field unfolded, with a lower-case name. An empty line has an empty name. */
function* fieldsOf(text: string): Iterable<Line> {
  let field: Line = { name: "", value: "", offset: 0 };
  for (const { 1: line, index: offset } of text.matchAll(/([^\r\n]*)(?:\r*\n|\r+|$)/g)) {
    const [start, name] = FIELD.exec(line) ?? ["", ""];
    const value = line.slice(start.length).replace(/^[ \t]+/, "");
    if (name || !value) {
      yield field;
      field = { name: name.toLowerCase(), value, offset };
    } else if (value !== line || field.name === "diagnostic-code") field.value += ` ${value}`;
  }
  yield field;
}

function textOf(group: Group, name: string): string | undefined {
  return decodeValue(group.get(name)?.replace(/[ \t]+/g, " ") ?? "").trim() || undefined;
}

function withoutType(text: string | undefined): string | undefined {
  return text?.replace(TYPE, "") || undefined;
}

function hostOf(text: string | undefined): string | undefined {
  return withoutType(text)?.split(" (", 1)[0];
}

/** RFC 6533 §3. A control character stays escaped. */
function unescapeAddress(address: string): string {
  return address.replace(/\\x\{([\da-f]{2,6})\}/gi, (written, hex) => {
    const code = Number.parseInt(hex, 16);
    const char = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
    return /[\p{Cc}\p{Cs}]/u.test(char) ? written : char;
  });
}

function addressOf(text: string | undefined): string | undefined {
  const address = withoutType(text);
  if (text === undefined || address === undefined) return undefined;
  const type = TYPE.exec(text)?.[1].toLowerCase() ?? "rfc822";
  if (type === "utf-8") return unescapeAddress(address).replace(/^<(.*)>$/, "$1");
  // A pipe or a file, which servers give as an address too, is no mailbox and stays as it is.
  const isMailbox = type === "rfc822" && /[<(]/.test(address) && !/^[|/]/.test(address);
  return (isMailbox ? returnPath.tryParse(toByteString(inputBytes(address))) : address) ?? address;
}

function recipientOf(group: Group): DeliveryStatus["recipients"][number] {
  const originalAddress = addressOf(textOf(group, "original-recipient"));
  const diagnostic = withoutType(textOf(group, "diagnostic-code"));
  const status = STATUS.exec(group.get("status") ?? "") ?? STATUS.exec(diagnostic ?? "");
  return {
    address: addressOf(textOf(group, "final-recipient")) ?? originalAddress ?? "",
    originalAddress,
    action: /^[a-z-]+/i.exec(textOf(group, "action") ?? "")?.[0].toLowerCase() ?? "",
    status: status?.[0] ?? "",
    diagnostic,
    remoteMta: hostOf(textOf(group, "remote-mta")),
  };
}

/** Ends a group that no empty line ends. An Original-Recipient just before goes with the next. */
function splitGroup(group: Group, name: string): Group {
  const last = [...group].at(-1) as [string, string];
  if (name !== "final-recipient" || last[0] !== "original-recipient") return new Map();
  group.delete(last[0]);
  return new Map([last]);
}

/**
 * The content of a message/delivery-status or message/global-delivery-status part. It throws only
 * past a limit: `headBytes` bounds the report, and `parts` its recipients.
 *
 * @example parseDeliveryStatus(attachment.content).recipients[0].status // "5.1.1"
 */
export function parseDeliveryStatus(
  input: Input,
  options?: { limits?: Partial<Limits> },
): DeliveryStatus {
  if (options) checkLimitsPlace(options);
  const limits = resolveLimits(options?.limits, MAIL_LIMITS);
  const bytes = inputBytes(input);
  if (bytes.length > limits.headBytes)
    throw limitError(limits, "headBytes", "The delivery report", limits.headBytes);
  const message: Group = new Map();
  const recipients: DeliveryStatus["recipients"] = [];
  let group: Group = new Map();
  const text = toByteString(bytes).replace(/^\xef\xbb\xbf/, "\n\n\n");
  for (const { name, value, offset } of fieldsOf(text)) {
    const isOnce = ONCE_A_RECIPIENT.test(name);
    if (group.size > 0 && (name === "" || (isOnce && group.has(name)))) {
      const next = splitGroup(group, name);
      if ([...group.keys()].some((key) => ONCE_A_RECIPIENT.test(key)))
        recipients.push(recipientOf(group));
      if (recipients.length > limits.parts)
        throw limitError(limits, "parts", "The delivery report", offset);
      group = next;
    }
    const owner = ABOUT_MESSAGE.test(name) ? message : group;
    if (name && !owner.has(name)) owner.set(name, value);
  }
  return {
    reportingMta: hostOf(textOf(message, "reporting-mta")),
    envelopeId: textOf(message, "original-envelope-id"),
    arrivalDate: date.tryParse(message.get("arrival-date"))?.instant,
    recipients,
  };
}
