import { NO_BYTES } from "../../syntax/bytes";
import { Base64Decoder } from "./base64";
import { QuotedPrintableDecoder } from "./quoted-printable";

/** Told of damage: its distance from the content's start, and how much of the result precedes it. */
export type OnDamage = (distance: number, problem: string, written: number) => void;

/** Told of damage once all content before it has been read. It may throw. */
export type ReportDamage = (distance: number, problem: string) => void;

/** Undoes a transfer encoding in content that is cut anywhere. Results may be empty. */
export interface TransferDecoder {
  decode(chunk: Uint8Array): Uint8Array;
  /** What the end of the content releases. */
  finish(): Uint8Array;
}

/** Stops a decoder's result at its first damage, so that cuts do not change what is read before. */
export class TransferReader {
  readonly #decoder: TransferDecoder;
  readonly #report: ReportDamage;
  #damage: Parameters<OnDamage> | undefined;
  #rest: Uint8Array = NO_BYTES;

  constructor(Decoder: new (onDamage: OnDamage) => TransferDecoder, report: ReportDamage) {
    this.#report = report;
    this.#decoder = new Decoder((...damage) => {
      this.#damage ??= damage;
    });
  }

  /** The chunk's content up to any damage. Call `resume` before the next chunk. */
  decode(chunk: Uint8Array): Uint8Array {
    const bytes = this.#decoder.decode(chunk);
    if (this.#damage === undefined) return bytes;
    const [, , written] = this.#damage;
    this.#rest = bytes.subarray(written);
    return bytes.subarray(0, written);
  }

  /** Reports the damage that stopped `decode`, if any, and gives the content after it. */
  resume(): Uint8Array {
    if (this.#damage === undefined) return NO_BYTES;
    const [distance, problem] = this.#damage;
    const rest = this.#rest;
    this.#damage = undefined;
    this.#rest = NO_BYTES;
    this.#report(distance, problem);
    return rest;
  }

  /** What the end of the content releases. */
  finish(): Uint8Array {
    const bytes = this.#decoder.finish();
    this.resume();
    return bytes;
  }
}

/** The reader for a Content-Transfer-Encoding (RFC 2045 §6), null if it needs none, or undefined. */
export function transferReaderFor(
  value: string,
  report: ReportDamage,
): TransferReader | null | undefined {
  const name = /^(?:\([^()]*\) *)?"?([\w-]*)"?[ \t]*(?:[;(]|$)/.exec(value)?.[1].toLowerCase();
  if (name === "base64") return new TransferReader(Base64Decoder, report);
  if (name === "quoted-printable") return new TransferReader(QuotedPrintableDecoder, report);
  return name !== undefined && /^([78]-?bits?|binary|)$/.test(name) ? null : undefined;
}
