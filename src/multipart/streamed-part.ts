import { isUtf7 } from "../charset/labels";
import type { MediaType } from "../fields/media-type";
import { Deviations } from "../headers/deviations";
import type { HeaderMap } from "../headers/header-map";
import { type Policy, tolerating } from "../headers/policy";
import { Content, type Reading } from "../streams/content";
import { type Bytes, concatBytes } from "../syntax/bytes";
import type { Leniency, ParseWarning } from "../syntax/leniency";
import { limitError } from "../syntax/limits";
import { noParams } from "../syntax/params";
import { excerpt } from "../syntax/text";
import { isUsableBoundary, multipartTypeOf } from "./boundary";
import type { PartEvent } from "./events";
import type { Part } from "./part";
import { isMessage, isMultipart, parsePartType, salvageParams } from "./part-fields";
import type { PartSequence } from "./part-sequence";
import { decodeContent } from "./part-text";
import { type TransferReader, transferReaderFor } from "./transfer-encoding";

async function* noParts(): AsyncIterableIterator<Part> {}

export class StreamedPart extends Content implements Part {
  readonly headers: HeaderMap;
  readonly disposition: string | undefined;
  readonly name: string | undefined;
  readonly filename: string | undefined;
  readonly isFile: boolean;
  warnings: readonly ParseWarning[];
  readonly #sequence: PartSequence;
  readonly bodyOffset: number;
  readonly #formCharset: string | undefined;
  #contentType: MediaType | undefined;
  #decoder: TransferReader | undefined;
  #children: PartSequence | undefined;
  #state: "open" | "ended" | "discarded" = "open";

  constructor(event: PartEvent, sequence: PartSequence) {
    super();
    const { headers } = event;
    const { rules } = sequence;
    this.headers = headers;
    this.disposition = event.disposition;
    this.name = event.name;
    this.warnings = event.warnings;
    this.#sequence = sequence;
    this.bodyOffset = event.bodyOffset;
    this.#formCharset = rules.formCharset;

    const type = headers.get("content-type");
    if (type) this.#readType(type);
    const encoding = headers.get("content-transfer-encoding");
    // A multipart cannot be encoded (RFC 2045 §6.4), and one that claims to be is not.
    if (encoding && !isMultipart(this.contentType.type)) this.#readEncoding(encoding);
    this.filename =
      event.filename ?? (rules.kind === "mail" ? this.#contentType?.params.name : undefined);
    this.isFile = this.filename !== undefined;
  }

  get contentType(): MediaType {
    this.#contentType ??= { type: this.#sequence.defaultType, params: noParams() };
    return this.#contentType;
  }

  /** The charset of the content, if it or the form names one. */
  get label(): string | undefined {
    const own = this.#contentType?.params.charset;
    const isBanned = own !== undefined && this.#sequence.rules.kind !== "mail" && isUtf7(own);
    return (isBanned ? undefined : own) ?? this.#formCharset;
  }

  get isContainer(): boolean {
    const { type } = this.contentType;
    if (!isMultipart(type)) return isMessage(type);
    return this.#sequence.rules.kind !== "mail" || isUsableBoundary(this.#mailBoundary());
  }

  bytes(): Promise<Bytes> {
    return this.buffer(concatBytes);
  }

  text(): Promise<string> {
    const ascii = this.takeAscii();
    if (ascii !== undefined) return Promise.resolve(ascii);
    return this.buffer((chunks) => decodeContent(chunks, this.label, this.#sequence.rules));
  }

  /** Reads the whole content, if it is at hand as ASCII and no charset can change that. */
  takeAscii(): string | undefined {
    if (this.#state !== "open" || this.isClaimed || this.label !== undefined) return undefined;
    const text = this.#sequence.takeAscii();
    if (text === undefined) return undefined;
    this.claim();
    this.#state = "ended";
    return text;
  }

  /** Reads the whole content, and makes a result of its chunks. */
  buffer<Result>(finish: (chunks: Uint8Array[]) => Result): Promise<Result> {
    const { limits } = this.#sequence.rules.policy;
    return this.collect(finish, limits.bufferedBytes, () =>
      this.#sequence.fail(limitError(limits, "bufferedBytes", "A part", this.bodyOffset)),
    );
  }

  parts(): AsyncIterableIterator<Part> {
    if (!this.isContainer) return noParts();
    const { type } = this.contentType;
    this.#children = this.#sequence.nest(this, this.bodyOffset, type, () => {
      if (this.#sequence.rules.kind === "mail") return this.#mailBoundary();
      const value = this.headers.getAll("content-type").join(", ");
      return multipartTypeOf(value, this.bodyOffset).boundary;
    });
    return this.#children;
  }

  async cancel(): Promise<void> {
    this.discard();
  }

  override discard(): void {
    const wasOpen = this.#state === "open";
    if (wasOpen) this.#state = "discarded";
    this.#children?.close();
    this.#sequence.leave(wasOpen);
  }

  /** Adds a warning that was raised elsewhere, but concerns this part. */
  note(warning: ParseWarning): void {
    if (!this.warnings.some(({ code }) => code === warning.code))
      this.warnings = [...this.warnings, warning];
  }

  protected override poll(): Reading {
    while (this.#state === "open") {
      const decoder = this.#decoder;
      const afterDamage = decoder?.resume();
      if (afterDamage?.length) return afterDamage;
      const event = this.#sequence.poll();
      if (event instanceof Promise) return event;
      if (event?.type === "data") {
        const data = decoder ? decoder.decode(event.data) : event.data;
        if (data.length > 0) return data;
        continue;
      }
      const rest = decoder?.finish();
      this.#state = "ended";
      if (this.#children === undefined) this.#sequence.leave(false);
      if (rest?.length) return rest;
    }
    if (this.#state === "discarded") throw this.#sequence.reasonForDiscarding();
    return undefined;
  }

  #readType(value: string): void {
    const { rules } = this.#sequence;
    this.#contentType = parsePartType(value, rules);
    if (this.#contentType === undefined) {
      this.contentType.params = salvageParams(value, rules);
      // RFC 2045 §5.2 has the default stand in, so not even a form fails for this.
      const policy = tolerating(rules.policy, "invalid-field");
      this.#report("invalid-field", 0, "A part has a malformed Content-Type", policy);
    } else if (isMultipart(this.#contentType.type) && !this.isContainer) {
      this.#report("invalid-boundary", 0, "A multipart has no usable boundary");
    }
  }

  #readEncoding(value: string): void {
    const onDamage = (distance: number, problem: string): void =>
      this.#report("invalid-encoding", distance, problem);
    const decoder = transferReaderFor(value, onDamage);
    if (decoder === undefined)
      onDamage(0, `A part has the unknown transfer encoding ${excerpt(value)}`);
    this.#decoder = decoder ?? undefined;
  }

  #mailBoundary(): string {
    return this.contentType.params.boundary?.trimEnd() ?? "";
  }

  #report(
    code: Leniency,
    distance: number,
    problem: string,
    policy: Policy = this.#sequence.rules.policy,
  ): void {
    const deviations = new Deviations(policy, this.warnings);
    try {
      deviations.report(code, this.bodyOffset + distance, problem);
    } catch (error) {
      throw this.#sequence.fail(error);
    }
    this.warnings = deviations.warnings;
  }
}
