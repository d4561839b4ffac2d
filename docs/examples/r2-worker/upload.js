import { contentDisposition, contentType, safeFilename } from "headwire/fields";
import { parseMultipart } from "headwire/multipart";

const LIMITS = { totalBytes: 2 ** 30, parts: 100 };
/** R2 wants every block of an object but the last to be of one size, 5 MiB or more. */
const BLOCK_BYTES = 5 * 2 ** 20;

/** Cuts chunks of any size into blocks. Each is valid until the next is asked for. */
async function* blocksOf(chunks) {
  const block = new Uint8Array(BLOCK_BYTES);
  let length = 0;
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      const piece = chunk.subarray(0, BLOCK_BYTES - length);
      block.set(piece, length);
      length += piece.length;
      chunk = chunk.subarray(piece.length);
      if (length === BLOCK_BYTES) {
        yield block;
        length = 0;
      }
    }
  }
  if (length > 0) yield block.subarray(0, length);
}

/** `bucket.put` refuses a stream of unknown length, and a part does not say how long it is. */
async function store(bucket, key, chunks, options) {
  const uploaded = [];
  let multipart;
  try {
    for await (const block of blocksOf(chunks)) {
      if (!multipart && block.length < BLOCK_BYTES) return await bucket.put(key, block, options);
      multipart ??= await bucket.createMultipartUpload(key, options);
      uploaded.push(await multipart.uploadPart(uploaded.length + 1, block));
    }
    // An empty file has no blocks.
    return await (multipart ? multipart.complete(uploaded) : bucket.put(key, "", options));
  } catch (error) {
    // R2 keeps, and charges for, the blocks of an upload that is left open.
    await multipart?.abort().catch(console.error);
    throw error;
  }
}

/** Stores all the files of a form, or none. */
export async function upload(request, bucket) {
  const files = [];
  try {
    for await (const part of parseMultipart(request, { limits: LIMITS })) {
      // Text fields have no filename, and a file input that was left empty has an empty one.
      if (!part.filename) continue;
      const id = crypto.randomUUID();
      const filename = safeFilename(part.filename);
      const httpMetadata = {
        contentType: contentType.format({ type: part.contentType.type }),
        // As an attachment, uploaded HTML cannot run as a page of this site.
        contentDisposition: contentDisposition.format({ type: "attachment", filename }),
      };
      const { key, size } = await store(bucket, `${id}/${filename}`, part, { httpMetadata });
      files.push({ key, size, url: `/${id}/${encodeURIComponent(filename)}` });
    }
    return files;
  } catch (error) {
    if (files.length > 0) await bucket.delete(files.map(({ key }) => key)).catch(console.error);
    throw error;
  }
}
