import { tryMediaType } from "../fields/media-type";
import type { Source } from "../streams/source";
import { inFixedMemory } from "../syntax/bytes";
import { ParseError } from "../syntax/parse-error";
import { contentTypeOf, type MultipartOptions, openMultipart } from "./parse-multipart";
import { decodeFieldValue } from "./part-text";
import { type BodyRules, resolveRules } from "./rules";
import type { StreamedPart } from "./streamed-part";
import { parseUrlencoded } from "./urlencoded";

function entryValue(part: StreamedPart, chunks: Uint8Array[], rules: BodyRules): string | File {
  if (part.filename === undefined) return decodeFieldValue(chunks, part.label, rules);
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
      resolveRules("form", options, true),
      mediaType.params.charset,
      options?.signal,
    );
  }
  const parts = openMultipart(source, options, true);
  const form = new FormData();
  for await (const part of parts as AsyncIterable<unknown> as AsyncIterable<StreamedPart>) {
    if (part.name === undefined) {
      const message = `A part of the form has no name, before byte ${part.bodyOffset}.`;
      throw parts.fail(new ParseError("invalid-field", message, part.bodyOffset));
    }
    form.append(
      part.name,
      part.takeAscii() ?? (await part.buffer((chunks) => entryValue(part, chunks, parts.rules))),
    );
  }
  return form;
}
