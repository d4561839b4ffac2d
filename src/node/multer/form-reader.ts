import { Entity } from "../../mime/parser/entity";
import type { MimeEvent, MimeParser } from "../../mime/parser/mime-parser";
import { ChunkList } from "../../syntax/chunk-list";
import { ParseError } from "../../syntax/parse-error";
import type { FileIntake } from "./file-intake";
import type { FileSink } from "./file-stream";
import { FormBody } from "./form-body";
import type { ResolvedLimits } from "./limits";
import { MulterError } from "./multer-error";
import { damageError, decodeAs, unescaped } from "./parser";
import type { File, Options } from "./types";

function baseName(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
  return name === "." || name === ".." ? "" : name;
}

function mimetypeOf(part: Entity): string {
  const { typeValue = "" } = part;
  return /^[a-z]+\/[a-z\d.+-]+$/.test(typeValue)
    ? typeValue
    : part.contentType.type || "text/plain";
}

/** Sorts a form's parts into text fields and files, within multer's limits. */
export class FormReader {
  readonly body: FormBody;
  private readonly parser: MimeParser;
  private readonly options: Options;
  private readonly limits: ResolvedLimits;
  private readonly intake: FileIntake;
  private hasEnded = false;
  private isStopped = false;
  private parts = 0;
  private fields = 0;
  private files = 0;
  /** The part whose content is coming: a text field, or else a file. */
  private field: { name: string; label: string; chunks: ChunkList } | undefined = undefined;
  private file: FileSink | undefined = undefined;

  constructor(parser: MimeParser, options: Options, limits: ResolvedLimits, intake: FileIntake) {
    this.body = new FormBody(limits);
    this.parser = parser;
    this.options = options;
    this.limits = limits;
    this.intake = intake;
  }

  get isFull(): boolean {
    return !this.isStopped && this.file?.isFull === true;
  }

  /** Takes a chunk, or undefined for the end of the input. */
  read(chunk: Uint8Array | undefined): void {
    this.hasEnded = chunk === undefined;
    if (chunk) this.parser.write(chunk);
    else this.parser.end();
    while (!this.isStopped) {
      const event = this.nextEvent();
      if (event instanceof Entity) this.startPart(event);
      else if (typeof event === "object") this.addContent(event);
      else if (event === "end") this.endPart();
      else break;
    }
  }

  stop(error: unknown): void {
    this.isStopped = true;
    this.file?.cut?.(error);
  }

  private nextEvent(): MimeEvent | undefined {
    try {
      return this.parser.next();
    } catch (error) {
      throw error instanceof ParseError ? damageError(this.hasEnded, error) : error;
    }
  }

  private startPart(part: Entity): void {
    const { limits } = this;
    if (part.disposition === undefined && part.headers.size === 0) throw damageError(false);
    if (++this.parts > limits.parts) throw new MulterError("LIMIT_PART_COUNT");
    if (part.disposition !== "form-data") return;
    const mimetype = part.typeValue ? mimetypeOf(part) : "text/plain";
    const isFile = part.filename || mimetype === "application/octet-stream";
    if (isFile && ++this.files > limits.files) throw new MulterError("LIMIT_FILE_COUNT");
    if (!isFile && ++this.fields > limits.fields) throw new MulterError("LIMIT_FIELD_COUNT");
    if (!part.name) throw new MulterError("MISSING_FIELD_NAME");
    if (isFile) this.startFile(part, mimetype);
    else this.startField(part, this.nameOf(part));
  }

  private nameOf({ name = "" }: Entity): string {
    if (name.length > this.limits.fieldNameSize) throw new MulterError("LIMIT_FIELD_KEY");
    return unescaped(name);
  }

  private startField(part: Entity, name: string): void {
    const own = part.typeValue?.includes("=") ? part.contentType.params.charset : undefined;
    const label = own || this.options.defCharset || "utf8";
    const ascii = /^utf-?8$/i.test(label)
      ? this.parser.takeAscii(this.limits.fieldSize)
      : undefined;
    if (ascii === undefined) this.field = { name, label, chunks: new ChunkList() };
    else this.body.add(name, ascii);
  }

  private startFile(part: Entity, mimetype: string): void {
    const { filename = "" } = part;
    const originalname = this.options.preservePath ? filename : baseName(filename);
    // This is how a browser sends a file input that was left empty.
    if (originalname === "") return;
    const fieldname = this.nameOf(part);
    const encoding = part.encodingValue?.toLowerCase() ?? "7bit";
    this.file = this.intake.add({ fieldname, originalname, encoding, mimetype } as File);
  }

  private addContent(data: Uint8Array): void {
    const { field } = this;
    this.file?.put(data);
    if (field === undefined) return;
    if (field.chunks.length + data.length > this.limits.fieldSize) {
      throw new MulterError("LIMIT_FIELD_VALUE", field.name);
    }
    field.chunks.push(data);
  }

  private endPart(): void {
    const { field, file } = this;
    this.field = this.file = undefined;
    file?.finish();
    if (field === undefined) return;
    const bytes = Buffer.concat(field.chunks.toArray());
    this.body.add(field.name, decodeAs(bytes, field.label, this.parser.context));
  }
}
