import type { HeaderMap } from "../headers/header-map";
import type { ParseWarning } from "../syntax/leniency";

/** Each part is a "part", any number of "data" and an "end". */
export type MultipartEvent =
  | {
      type: "part";
      /** In the mime dialect. */
      headers: HeaderMap;
      /** The type of its Content-Disposition, in lower case. */
      disposition?: string;
      name?: string;
      /** As sent: pass it through `safeFilename` before using it as a path. */
      filename?: string;
      /** Where the content starts, in bytes from the start of the whole input. */
      bodyOffset: number;
      warnings: readonly ParseWarning[];
    }
  | {
      type: "data";
      /** Content as sent, with any transfer encoding still on. Mostly a view of a written chunk. */
      data: Uint8Array;
    }
  | { type: "end" };

export type PartEvent = MultipartEvent & { type: "part" };

/** "done" follows the last part. It comes again once the epilogue is not worth reading on. */
export type BodyEvent = MultipartEvent | { type: "done" };
