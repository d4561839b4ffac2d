import { Deviations } from "../headers/deviations";
import type { Block } from "../headers/head-syntax";
import { HeaderMap } from "../headers/header-map";
import { type Policy, tolerating } from "../headers/policy";
import { fromByteString, NO_BYTES, toByteString } from "../syntax/bytes";
import { ChunkInput } from "../syntax/chunk-input";
import type { ParseWarning } from "../syntax/leniency";
import { limitError } from "../syntax/limits";
import type { BodyEvent, PartEvent } from "./events";
import { namesIn } from "./part-fields";
import { PartHeads } from "./part-heads";
import { Preamble } from "./preamble";
import type { BodyRules } from "./rules";
import { Run, type Segmenter, type Step } from "./segments";

/** Where a body stands in the whole. */
export interface BodyPlace {
  /** The offset of its first byte. */
  readonly offset: number;
  readonly isOutermost: boolean;
  /** Whether it is a message, and so its one segment is no part of a multipart. */
  readonly isMessage: boolean;
  /** Told if the input ends before the close delimiter and that is tolerated. */
  onCut?(warning: ParseWarning): void;
}

const MAX_EPILOGUE_BYTES = 65_536;
const MAX_LABEL_BYTES = 64;

/** Turns one level of a body into events: each segment's head, then its content. Does no I/O. */
export class BodyParser {
  readonly #rules: BodyRules;
  readonly #place: BodyPlace;
  readonly #segmenter: Segmenter;
  readonly #input: ChunkInput;
  readonly #heads = new PartHeads();
  readonly #run = new Run();
  #policy: Policy;
  #state: "preamble" | "head" | "content" | "between" | "done" = "preamble";
  /** The end of a segment, until its events have been given. */
  #step: Step | undefined;
  /** The bytes left before the limit on the whole input. Negative once it is past. */
  #room: number;
  #partRoom = 0;
  #doneOffset = 0;
  /** Where the content of the latest plain field starts. */
  #plainOffset = -1;
  #preamble: Preamble | undefined;
  /** The value so far of a `_charset_` field. */
  #label: string | undefined;

  constructor(rules: BodyRules, segmenter: Segmenter, place: BodyPlace) {
    this.#rules = rules;
    this.#place = place;
    this.#segmenter = segmenter;
    this.#input = new ChunkInput(place.offset);
    this.#policy = rules.policy;
    this.#room = place.isOutermost ? rules.policy.limits[rules.sizeLimit] : Infinity;
    this.#preamble = new Preamble(rules.policy.limits.headBytes);
  }

  /** Whether the last part has ended. */
  get isDone(): boolean {
    return this.#state === "done";
  }

  write(chunk: Uint8Array): void {
    if (this.#room < 0) return;
    this.#input.push(chunk.length > this.#room ? chunk.subarray(0, this.#room) : chunk);
    this.#room -= chunk.length;
  }

  end(): void {
    if (this.#room >= 0) this.#input.hasEnded = true;
  }

  next(): BodyEvent | undefined {
    const run = this.#run;
    while (this.#state !== "done") {
      if (this.#heads.unread !== "") return this.#takeUnread();
      if (run.length > 0) {
        if (this.#state === "content") return this.#data(run);
        this.#preamble?.read(run);
        const event = this.#state === "head" ? this.#readHead() : undefined;
        if (event) return event;
        continue;
      }
      if (this.#state === "head" && this.#step === undefined) {
        const field = this.#readPlainField();
        if (field) return field;
      }
      const step = this.#step ?? this.#nextStep();
      if (step === "waiting") return this.#wait();
      const event = step === "content" ? undefined : this.#endSegment(step);
      if (event) return event;
    }
    this.#input.skipAll();
    return (
      this.#wait() ??
      (this.#input.offset - this.#doneOffset > MAX_EPILOGUE_BYTES ? { type: "done" } : undefined)
    );
  }

  /** Skips the current part's content and gives it as text, if that is a matter of one slice. */
  takeAscii(most: number): string | undefined {
    const run = this.#run;
    const isUnread = run.offset === this.#plainOffset && this.#label === undefined;
    if (!isUnread || run.length > Math.min(most, this.#partRoom)) return undefined;
    const text = this.#segmenter.plainFields?.asciiOf(run);
    if (text !== undefined) run.skip(run.length);
    return text;
  }

  #wait(): undefined {
    this.#run.set(NO_BYTES, 0, 0, this.#run.offset);
    if (this.#room >= 0) return undefined;
    throw limitError(this.#policy.limits, this.#rules.sizeLimit, "The body", this.#input.offset);
  }

  #nextStep(): Step {
    const step = this.#segmenter.next(this.#input, this.#run);
    if (step === "cut") this.#reportCut();
    return step;
  }

  #reportCut(): void {
    const deviations = new Deviations(this.#policy);
    const { offset } = this.#input;
    const missing = this.#state === "preamble" ? "any delimiter" : "its close delimiter";
    const problem = `The multipart body ends before ${missing}`;
    if (this.#rules.kind !== "mail") throw deviations.error("incomplete", offset, problem);
    deviations.report("incomplete", offset, problem);
    this.#place.onCut?.(deviations.warnings[0]);
  }

  #readPlainField(): PartEvent | undefined {
    const { offset } = this.#input;
    const event = this.#segmenter.plainFields?.read(this.#input, this.#run);
    if (event === undefined) return undefined;
    this.#countPart(offset);
    this.#step = "open";
    this.#plainOffset = event.bodyOffset;
    return this.#enterContent(event, this.#policy.limits.partBytes);
  }

  #readHead(): PartEvent | undefined {
    const block = this.#heads.read(this.#run, this.#policy, this.#segmenter.window);
    return block && this.#startPart(block);
  }

  /** Gives what the end of a segment brings, one event a call. */
  #endSegment(step: Step): BodyEvent | undefined {
    this.#step = step;
    if (this.#state === "content") return this.#endPart();
    // A delimiter that directly follows another makes no part.
    if (this.#state === "head" && !this.#segmenter.isAdjacent) return this.#finishHead();
    if (step !== "open" && this.#preamble) {
      const rescued = this.#judgePreamble(this.#preamble);
      if (rescued) return rescued;
    }

    this.#step = undefined;
    this.#preamble = undefined;
    if (step !== "open") {
      this.#state = "done";
      this.#doneOffset = this.#input.offset;
      return { type: "done" };
    }
    if (this.#state === "preamble" && this.#segmenter.usesLf)
      this.#policy = tolerating(this.#policy, "bare-lf");
    this.#state = "head";
    return undefined;
  }

  /** A part may have no content, and then needs no empty line. RFC 2046 §5.1.1. */
  #finishHead(): PartEvent {
    const { isMessage, isOutermost } = this.#place;
    const isMail = this.#rules.kind === "mail";
    const endsHead = (isMidLine: boolean): boolean =>
      isMail ? !(isMessage && isOutermost) : !isMidLine;
    return this.#startPart(
      this.#heads.finish(this.#policy, Math.max(this.#run.offset, this.#place.offset), endsHead),
    );
  }

  /** No part came. In mail the preamble is then the content, and a form must not pass for empty. */
  #judgePreamble(preamble: Preamble): PartEvent | undefined {
    const { offset } = this.#place;
    const isMail = this.#rules.kind === "mail";
    if (!isMail && preamble.holdsPart) {
      const problem = "The body's parts do not start with the declared boundary";
      throw new Deviations(this.#policy).error("invalid-boundary", offset, problem);
    }
    const { limits } = this.#policy;
    if (isMail && !preamble.isWhole) {
      throw limitError(
        limits,
        "headBytes",
        "A multipart with no delimiter",
        offset + limits.headBytes,
      );
    }
    if (!isMail || preamble.isBlank) return undefined;
    const deviations = new Deviations(this.#policy);
    if (this.#step === "close")
      deviations.report("invalid-boundary", offset, "A multipart closes before it opens");
    const content = preamble.take();
    this.#run.set(content, 0, content.length, offset);
    const headers = new HeaderMap(undefined, { dialect: "mime" });
    return this.#startPart({ headers, bodyOffset: offset, warnings: deviations.warnings });
  }

  #startPart(block: Block): PartEvent {
    const { isMessage, isOutermost } = this.#place;
    if (!(isMessage && isOutermost)) this.#countPart(this.#heads.offset);
    const { disposition, name, filename } = namesIn(block, this.#heads.offset, this.#rules);
    const { headers, bodyOffset, warnings } = block;
    const isWholeMultipart = isMessage && /^multipart\//i.test(headers.get("content-type") ?? "");
    const event: PartEvent = {
      type: "part",
      headers,
      disposition,
      name,
      filename,
      bodyOffset,
      warnings,
    };
    return this.#enterContent(event, isWholeMultipart ? Infinity : this.#policy.limits.partBytes);
  }

  #countPart(offset: number): void {
    const { limits } = this.#policy;
    if (++this.#rules.parts > limits.parts) throw limitError(limits, "parts", "The body", offset);
  }

  #enterContent(event: PartEvent, room: number): PartEvent {
    const namesCharset = event.name === "_charset_" && event.filename === undefined;
    this.#label = namesCharset && this.#rules.kind === "form" ? "" : undefined;
    this.#partRoom = room;
    this.#state = "content";
    return event;
  }

  #takeUnread(): BodyEvent {
    const heads = this.#heads;
    const run = new Run();
    run.set(
      fromByteString(heads.unread),
      0,
      heads.unread.length,
      this.#run.offset - heads.unread.length,
    );
    const event = this.#data(run);
    heads.unread = heads.unread.slice(run.from);
    return event;
  }

  #data(run: Run): BodyEvent {
    if (this.#partRoom === 0)
      throw limitError(this.#policy.limits, "partBytes", "A part", run.offset);
    const data = run.take(Math.min(run.length, this.#partRoom));
    this.#partRoom -= data.length;
    if (this.#label !== undefined) {
      this.#label += toByteString(data.subarray(0, MAX_LABEL_BYTES - this.#label.length));
    }
    return { type: "data", data };
  }

  #endPart(): BodyEvent {
    // RFC 7578 §4.6.
    if (this.#label !== undefined) this.#rules.formCharset = this.#label.trim() || undefined;
    this.#state = "between";
    return { type: "end" };
  }
}
