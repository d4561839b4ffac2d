import { type DiskStorageOptions, diskStorage } from "./disk-storage";
import { memoryStorage } from "./memory-storage";
import { Multer } from "./middleware";
import { type ErrorCode, MulterError } from "./multer-error";
import type { Field, FileFilterCallback, Options, StorageEngine } from "./types";

/**
 * Takes the place of multer 2.
 *
 * @example app.post("/profile", multer({ dest: "uploads" }).single("avatar"), handler);
 */
function multer(options: Options = {}): Multer {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("Expected object for argument options");
  }
  return new Multer(options);
}

declare namespace multer {
  export type {
    DiskStorageOptions,
    ErrorCode,
    Field,
    FileFilterCallback,
    Multer,
    Options,
    StorageEngine,
  };
  export { diskStorage, MulterError, memoryStorage };
}
Object.assign(multer, { diskStorage, memoryStorage, MulterError });

export default multer;
export type {
  DiskStorageOptions,
  ErrorCode,
  Field,
  FileFilterCallback,
  Multer,
  Options,
  StorageEngine,
};
export { diskStorage, MulterError, memoryStorage };
