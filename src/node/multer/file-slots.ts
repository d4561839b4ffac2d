import { MulterError } from "./multer-error";
import type { File, UploadRequest } from "./types";

/** Which fields may hold how many files, and where on the request they go. */
export interface Selection {
  readonly shape: "one" | "list" | "by-field";
  /** Undefined if any field may hold any number. */
  readonly maxCounts: ReadonlyMap<string, number> | undefined;
}

/** `req.file` or `req.files`. A file has its place from the start, so files keep the form's order. */
export class FileSlots {
  private readonly request: UploadRequest;
  private readonly selection: Selection;
  private readonly counts = new Map<string, number>();
  private readonly files: File[] | Record<string, File[]>;

  constructor(request: UploadRequest, selection: Selection) {
    this.request = request;
    this.selection = selection;
    this.files = selection.shape === "by-field" ? Object.create(null) : [];
    if (selection.shape !== "one") request.files = this.files;
  }

  checkRoom({ fieldname, originalname }: File): void {
    const { maxCounts } = this.selection;
    if (!maxCounts || (this.counts.get(fieldname) ?? 0) < (maxCounts.get(fieldname) ?? 0)) return;
    throw new MulterError("LIMIT_UNEXPECTED_FILE", fieldname, originalname);
  }

  count(file: File): void {
    this.checkRoom(file);
    this.counts.set(file.fieldname, (this.counts.get(file.fieldname) ?? 0) + 1);
  }

  reserve(fieldname: string): File {
    const slot = { fieldname } as File;
    this.listOf(fieldname).push(slot);
    return slot;
  }

  fill(slot: File, file: File, info: Partial<File> | undefined): void {
    Object.assign(slot, file, info);
    if (this.selection.shape === "one") this.request.file = slot;
  }

  release(slot: File): void {
    const list = this.listOf(slot.fieldname);
    const index = list.lastIndexOf(slot);
    if (index >= 0) list.splice(index, 1);
    if (list.length === 0 && !Array.isArray(this.files)) delete this.files[slot.fieldname];
  }

  private listOf(fieldname: string): File[] {
    if (Array.isArray(this.files)) return this.files;
    this.files[fieldname] ??= [];
    return this.files[fieldname];
  }
}
