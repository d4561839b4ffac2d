import { Base64Decoder } from "./base64";
import { QuotedPrintableDecoder } from "./quoted-printable";

/** Told of damage, with its distance from the content's start. It may throw. */
export type OnDamage = (distance: number, problem: string) => void;

/** Undoes a transfer encoding in content that is cut anywhere. Results may be empty. */
export interface TransferDecoder {
  decode(chunk: Uint8Array): Uint8Array;
  /** What the end of the content releases. */
  finish(): Uint8Array;
}

/** The decoder for a Content-Transfer-Encoding (RFC 2045 §6), null if it needs none, or undefined. */
export function transferDecoderFor(
  value: string,
  onDamage: OnDamage,
): TransferDecoder | null | undefined {
  const name = /^(?:\([^()]*\) *)?"?([\w-]*)"?[ \t]*(?:[;(]|$)/.exec(value)?.[1].toLowerCase();
  if (name === "base64") return new Base64Decoder(onDamage);
  if (name === "quoted-printable") return new QuotedPrintableDecoder(onDamage);
  return name !== undefined && /^([78]-?bits?|binary|)$/.test(name) ? null : undefined;
}
