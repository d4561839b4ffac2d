import { AsyncResource } from "node:async_hooks";
import { Writable } from "node:stream";
import type { MimeParser } from "../../mime/parser/mime-parser";
import { ignore } from "../../streams/node-source";
import { FileIntake, type IntakeListener } from "./file-intake";
import { FileSlots, type Selection } from "./file-slots";
import { FormReader } from "./form-reader";
import type { ResolvedLimits } from "./limits";
import type { Options, StorageEngine, UploadRequest } from "./types";

/** Resolves once nothing more will come. An answer before that can cost the client its response. */
function drained(request: UploadRequest): Promise<unknown> | undefined {
  request.resume();
  if (!request.readable || request.destroyed) return undefined;
  return new Promise((resolve) => {
    for (const event of ["end", "error", "close"]) request.once(event, resolve);
  });
}

/** One request, from its first byte to the one call of `next`. */
export class Upload implements IntakeListener {
  private readonly request: UploadRequest;
  private readonly options: Options;
  private readonly next: (error?: unknown) => void;
  private readonly intake: FileIntake;
  private readonly reader: FormReader;
  /** The request's events come in the connection's AsyncLocalStorage context, not in the caller's. */
  private readonly scope = new AsyncResource("headwire.multer");
  private state: "reading" | "storing" | "over" = "reading";
  private isClientGone = false;
  /** Lets the input go on, while a full file holds it back. */
  private proceed: (() => void) | undefined = undefined;

  constructor(
    request: UploadRequest,
    parser: MimeParser,
    options: Options & { storage: StorageEngine },
    limits: ResolvedLimits,
    selection: Selection,
    next: (error?: unknown) => void,
  ) {
    this.request = request;
    this.options = options;
    this.next = next;
    const slots = new FileSlots(request, selection);
    this.intake = new FileIntake(request, options, limits.fileSize, slots, this);
    this.reader = new FormReader(parser, options, limits, this.intake);
    request.body = this.reader.body.fields;
  }

  start(): void {
    const { request } = this;
    const onGone = (error: unknown): void => {
      this.isClientGone = true;
      this.fail(error);
    };
    request.on("error", onGone);
    request.on("aborted", () => onGone(new Error("Request aborted")));
    request.on("close", () => {
      if (this.state === "reading" && !request.readableEnded) onGone(new Error("Request closed"));
    });
    if (this.options.streamHandler) this.startHandler(this.options.streamHandler);
    else if (request.readableEnded) this.read(undefined);
    else if (request.destroyed) onGone(request.errored ?? new Error("Request closed"));
    else this.listen();
  }

  onRoom(): void {
    const { proceed } = this;
    this.proceed = undefined;
    proceed?.();
  }

  onIdle(): void {
    if (this.state !== "storing") return;
    this.state = "over";
    // Not from inside an engine's callback, which would catch what later middleware throws.
    this.scope.runInAsyncScope(process.nextTick, process, this.next);
  }

  fail(error: unknown): void {
    if (this.state === "over") return;
    this.state = "over";
    this.reader.stop(error);
    this.onRoom();
    const { request, isClientGone } = this;
    Promise.all([this.intake.undo(), isClientGone || drained(request)]).then(([storageErrors]) => {
      if (Object.isExtensible(error)) Object.assign(error as object, { storageErrors });
      this.scope.runInAsyncScope(process.nextTick, process, this.next, error);
    });
  }

  private listen(): void {
    const { request } = this;
    request.on("data", (chunk: Uint8Array | string) => {
      this.read(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
      if (!this.reader.isFull) return;
      request.pause();
      this.proceed = () => request.resume();
    });
    request.on("end", () => this.read(undefined));
    request.resume();
  }

  private startHandler(streamHandler: NonNullable<Options["streamHandler"]>): void {
    const parser = new Writable({
      highWaterMark: this.options.highWaterMark,
      write: (chunk, _, callback) => {
        this.read(chunk);
        if (this.reader.isFull) this.proceed = () => process.nextTick(callback);
        else callback();
      },
      final: (callback) => {
        this.read(undefined);
        callback();
      },
      destroy: (error, callback) => {
        if (this.state === "reading") this.fail(error ?? new Error("Request closed"));
        callback(error);
      },
    });
    try {
      streamHandler(this.request, parser.on("error", ignore));
    } catch (error) {
      this.fail(error);
    }
  }

  private read(chunk: Uint8Array | undefined): void {
    if (this.state !== "reading") return;
    try {
      this.scope.runInAsyncScope(this.reader.read, this.reader, chunk);
    } catch (error) {
      this.fail(error);
    }
    if (chunk || this.state !== "reading") return;
    this.state = "storing";
    if (this.intake.isIdle) this.onIdle();
  }
}
