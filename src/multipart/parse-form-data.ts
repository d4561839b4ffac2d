import { tryMediaType } from "../fields/media-type";
import { BodyContext } from "../mime/context";
import type { StreamedPart } from "../mime/parts/streamed-part";
import { FORM } from "../mime/profile";
import { decodeFieldValue } from "../mime/text";
import type { Source } from "../streams/source";
import { inFixedMemory } from "../syntax/bytes";
import { ParseError } from "../syntax/parse-error";
import { contentTypeOf, type MultipartOptions, openMultipart } from "./parse-multipart";
import { parseUrlencoded } from "./urlencoded";

function nameOf({ name, entity: { bodyOffset } }: StreamedPart): string {
  if (name !== undefined) return name;
  const message = `A part of the form has no name, before byte ${bodyOffset}.`;
  throw new ParseError("invalid-field", message, bodyOffset);
}

function entryValue(part: StreamedPart, chunks: Uint8Array[]): string | File {
  const { label, context } = part.entity;
  if (part.filename === undefined) return decodeFieldValue(chunks, label, context);
  return new File(chunks.map(inFixedMemory), part.filename, {
    type: part.headers.get("content-type") ?? "text/plain",
  });
}

/**
 * A multipart or urlencoded form as `FormData`, like `request.formData()` but within limits. All
 * of it is held in memory, up to `limits.bufferedBytes`: `parseMultipart` streams instead.
 */
export async function parseFormData(source: Source, options?: MultipartOptions): Promise<FormData> {
  const mediaType = tryMediaType(contentTypeOf(source, options));
  if (mediaType?.type === "application/x-www-form-urlencoded") {
    return parseUrlencoded(
      source,
      new BodyContext(FORM, options, { isBuffered: true }),
      mediaType.params.charset,
      options?.signal,
    );
  }
  const parts = openMultipart(source, options, true);
  const form = new FormData();
  try {
    for (let part = parts.poll(); part !== undefined; part = parts.poll()) {
      if (part instanceof Promise) await part;
      else
        form.append(
          nameOf(part),
          (part.isFile ? undefined : part.takeAscii()) ??
            (await part.buffer(entryValue.bind(null, part))),
        );
    }
  } catch (error) {
    throw parts.stream.fail(error);
  }
  return form;
}
