import { contentRange, evaluatePreconditions, resolveRange } from "headwire/fields";
import { writeMultipart } from "headwire/multipart";

const MAX_KEY_BYTES = 1024;

/** Undefined for a path that cannot name an object. */
function keyOf(request) {
  try {
    const key = decodeURIComponent(new URL(request.url).pathname.slice(1));
    return new TextEncoder().encode(key).length <= MAX_KEY_BYTES ? key : undefined;
  } catch {
    return undefined;
  }
}

/** A key is written once, so the object cannot change between `head` and this. */
async function read(bucket, key, { first, last }) {
  return (await bucket.get(key, { range: { offset: first, length: last - first + 1 } })).body;
}

const formatRange = (range, size) => contentRange.format({ unit: "bytes", ...range, size });

/** Each range is fetched when its turn comes. RFC 9110 §14.6. */
async function* rangeParts(bucket, { key, size, httpMetadata }, ranges) {
  const type = httpMetadata.contentType ?? "application/octet-stream";
  for (const range of ranges) {
    const headers = { "Content-Type": type, "Content-Range": formatRange(range, size) };
    yield { headers, body: await read(bucket, key, range) };
  }
}

/** Answers GET and HEAD, with their conditions and ranges. */
export async function download(request, bucket) {
  const key = keyOf(request);
  const object = key && (await bucket.head(key));
  if (!object) return new Response(null, { status: 404 });

  const { size, httpEtag: etag, uploaded: lastModified } = object;
  const headers = new Headers({ ETag: etag, "Last-Modified": lastModified.toUTCString() });
  const refusal = evaluatePreconditions(request, { etag, lastModified });
  if (refusal) return new Response(null, { status: refusal, headers });

  const { status, ranges } = resolveRange(request, { size, etag, lastModified });
  if (status === 416) {
    return new Response(null, { status, headers: { "Content-Range": formatRange({}, size) } });
  }

  object.writeHttpMetadata(headers);
  headers.set("Accept-Ranges", "bytes");
  headers.set("X-Content-Type-Options", "nosniff");
  if (status === 200) {
    headers.set("Content-Length", size);
    const body = request.method === "HEAD" ? null : (await bucket.get(key)).body;
    return new Response(body, { headers });
  }
  if (ranges.length === 1) {
    headers.set("Content-Range", formatRange(ranges[0], size));
    return new Response(await read(bucket, key, ranges[0]), { status, headers });
  }
  const multipart = writeMultipart(rangeParts(bucket, object, ranges), { subtype: "byteranges" });
  headers.set("Content-Type", multipart.contentType);
  return new Response(multipart.body, { status, headers });
}
