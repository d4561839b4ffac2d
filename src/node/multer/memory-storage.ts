import type { File, StorageEngine } from "./types";

export function joinFile(chunks: Uint8Array[]): Partial<File> {
  const buffer = Buffer.concat(chunks.splice(0));
  return { buffer, size: buffer.length };
}

const _handleFile: StorageEngine["_handleFile"] = (_, { stream }, callback) => {
  const chunks: Buffer[] = [];
  stream.on("data", (chunk: Buffer) => chunks.push(chunk));
  stream.on("end", () => {
    try {
      callback(null, joinFile(chunks));
    } catch (error) {
      callback(error);
    }
  });
};

/** Whether nobody but the memory engine would see a file's stream, so that none need be made. */
export function isPlainMemory(storage: StorageEngine): boolean {
  return storage._handleFile === _handleFile;
}

/** Gives each file a `buffer` with its content. */
export function memoryStorage(): StorageEngine {
  return {
    _handleFile,
    _removeFile(_, file: Partial<File>, callback) {
      delete file.buffer;
      callback(null);
    },
  };
}
