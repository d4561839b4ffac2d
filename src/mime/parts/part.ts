import type { MediaType } from "../../fields/definitions/shared/media-type";
import type { HeaderMap } from "../../headers/header-map";
import type { Bytes } from "../../syntax/bytes";
import type { ParseWarning } from "../../syntax/leniency";

/**
 * A part of a multipart body, or a mail message. Its content streams past once, with base64 or
 * quoted-printable undone: read it in one of the ways below before moving to the next part.
 */
export interface Part extends AsyncIterable<Bytes> {
  /** In the mime dialect. */
  readonly headers: HeaderMap;
  /** `text/plain` if the part has none, and `message/rfc822` in a digest. */
  readonly contentType: MediaType;
  /** The type of its Content-Disposition, in lower case. */
  readonly disposition: string | undefined;
  /** The name of its form field. */
  readonly name: string | undefined;
  /** As sent: pass it through `safeFilename` before using it as a path. */
  readonly filename: string | undefined;
  /** Whether it has a filename, even an empty one. */
  readonly isFile: boolean;
  /** Whether its content is other parts, which `parts` gives. */
  readonly isContainer: boolean;
  /** The deviations that were tolerated so far. Reading the content may add to them. */
  readonly warnings: readonly ParseWarning[];
  /** The content as a stream. Made on first use. */
  readonly body: ReadableStream<Bytes>;
  /** The whole content, up to `limits.bufferedBytes`. */
  bytes(): Promise<Bytes>;
  /** The whole content in its own charset, else the form's, else UTF-8 if valid, else the fallback. */
  text(): Promise<string>;
  /** A copy of the first `length` bytes, or of all if there are fewer. They stay to be read. */
  peek(length: number): Promise<Bytes>;
  /** The parts of a `multipart/*`, or the one message in a `message/rfc822`. Otherwise none. */
  parts(): AsyncIterableIterator<Part>;
  /** Discards the content. On the root of a message, releases the source. */
  cancel(): Promise<void>;
}
