import { fieldValues, type HeaderSource } from "../fields/header-source";
import type { Source } from "../streams/source";
import { checkBoundary, multipartTypeOf } from "./boundary";
import type { Part } from "./part";
import { PartSequence } from "./part-sequence";
import { type BodyOptions, resolveRules } from "./rules";

/** The options of `parseMultipart` and `parseFormData`. */
export interface MultipartOptions extends BodyOptions {
  /** The body's Content-Type. By default that of the source, if it is a message or a `Blob`. */
  contentType?: string | null;
  /** The boundary itself, in place of the one in the Content-Type. */
  boundary?: string;
}

/** Lines that differ are joined, which no parser of the value takes for one type. */
export function contentTypeOf(
  source: Source,
  options: MultipartOptions | undefined,
): string | undefined {
  const given = options?.contentType ?? undefined;
  if (given !== undefined || typeof source !== "object" || source === null) return given;
  if (!("headers" in source)) return (source as Blob).type || undefined;
  return [...new Set(fieldValues(source as HeaderSource, "content-type"))].join(", ") || undefined;
}

/** `isBuffered` if the caller holds all the content in memory. */
export function openMultipart(
  source: Source,
  options: MultipartOptions | undefined,
  isBuffered: boolean,
): PartSequence {
  const contentType = contentTypeOf(source, options);
  const type =
    /^[ \t]*(multipart\/[^\s;]+)/i.exec(contentType ?? "")?.[1].toLowerCase() ??
    "multipart/form-data";
  const rules = resolveRules(type === "multipart/form-data" ? "form" : "http", options, isBuffered);
  const boundary = (): string =>
    options?.boundary === undefined
      ? multipartTypeOf(contentType).boundary
      : checkBoundary(options.boundary);
  return new PartSequence(source, rules, { type, boundary, signal: options?.signal });
}

/**
 * The parts of a multipart body of any subtype, streamed. The source is read only as fast as they
 * are, and is released when the loop ends or fails.
 *
 * @example for await (const part of parseMultipart(request)) console.log(part.name, await part.text());
 */
export function parseMultipart(
  source: Source,
  options?: MultipartOptions,
): AsyncIterableIterator<Part> {
  return openMultipart(source, options, false);
}
