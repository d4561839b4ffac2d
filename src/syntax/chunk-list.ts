import { ByteBuffer } from "./byte-buffer";

/** Small chunks are copied together, so that their number and their buffers cost nothing. */
const KEPT_CHUNK_BYTES = 4096;

/** Holds the chunks of some content in little more memory than the content takes. */
export class ChunkList {
  length = 0;
  private readonly chunks: Uint8Array[] = [];
  private small: ByteBuffer | undefined = undefined;

  push(chunk: Uint8Array): void {
    this.length += chunk.length;
    // A short view would keep a long buffer alive.
    const isKept =
      this.chunks.length === 0 ||
      (chunk.length >= KEPT_CHUNK_BYTES && chunk.length * 2 > chunk.buffer.byteLength);
    if (isKept) {
      this.toArray().push(chunk);
    } else {
      this.small ??= new ByteBuffer();
      this.small.append(chunk);
      if (this.small.length >= KEPT_CHUNK_BYTES * 16) this.toArray();
    }
  }

  toArray(): Uint8Array[] {
    if (this.small?.length) this.chunks.push(this.small.take());
    return this.chunks;
  }
}
