// How forms, live streams, other HTTP bodies and mail differ. The parser knows them only by this.

import type { CharsetOptions } from "../charset/decode";
import type { MediaType } from "../fields/definitions/shared/media-type";
import { type Defaults, defineDefaults } from "../headers/policy";
import { MAIL_LIMITS } from "../syntax/limits";
import type { BodyContext } from "./context";
import { type PartNames, readFormDisposition } from "./form-disposition";
import type { Entity } from "./parser/entity";
import {
  httpBoundary,
  mailBoundary,
  readHttpDisposition,
  readHttpType,
  readMailDisposition,
  readMailType,
} from "./part-fields";

export interface Profile {
  /** The leniencies and limits that hold where the options name none. */
  readonly defaults: Defaults;
  /** Each delimiter may end in LF or in CRLF. Otherwise all end as the first one does. */
  readonly mixesLineEnds: boolean;
  /** Input that ends early can be tolerated, and the parts so far count. */
  readonly survivesCuts: boolean;
  /** A part with no content may lack the empty line after its head. RFC 2046 §5.1.1. */
  readonly allowsOpenHeads: boolean;
  /** In a multipart with no part, the preamble is the content. */
  readonly rescuesPreamble: boolean;
  /** A head goes on past one damaged line, and does not start with a sentence. */
  readonly mendsHeads: boolean;
  /** A multipart may have the boundary of the one around it, and then has it until it closes. */
  readonly reusesBoundaries: boolean;
  /** A part ends at its Content-Length, or else at the last byte of the next boundary. */
  readonly isLive: boolean;
  /** Parts are often short fields, and so worth trying the shortcut for. */
  readonly hasShortParts: boolean;
  /** A field named `_charset_` gives the charset of later parts. RFC 7578 §4.6. */
  readonly hasCharsetField: boolean;
  /** A sender may choose UTF-7, in which markup passes a filter unseen. */
  readonly allowsUtf7: boolean;
  /** The options reach the text of fields, and content may declare a charset of its own. */
  readonly hasMailText: boolean;
  /** Content-Type's `name` stands in for a missing filename. */
  readonly namesFilesByType: boolean;
  /** Undefined if the value is malformed. */
  readDisposition(
    value: string,
    context: BodyContext,
    charsets?: CharsetOptions,
  ): PartNames | undefined;
  /** If the value is malformed, `type` is empty, and `params` has what could be saved. */
  readType(value: string, context: BodyContext, charsets?: CharsetOptions): MediaType;
  /** A multipart's boundary. If it has none to use, this throws, or gives "" to make it a leaf. */
  boundaryOf(multipart: Entity): string;
  /** A multipart with no usable boundary is a leaf. Otherwise opening it is an error. */
  readonly keepsUnsplitMultiparts: boolean;
}

/** A multipart body sent over HTTP, other than a form. */
export const HTTP_BODY: Profile = {
  defaults: /* @__PURE__ */ defineDefaults("mime", ["space-before-colon"]),
  mixesLineEnds: false,
  survivesCuts: false,
  allowsOpenHeads: true,
  rescuesPreamble: false,
  mendsHeads: false,
  reusesBoundaries: false,
  isLive: false,
  hasShortParts: false,
  hasCharsetField: false,
  allowsUtf7: false,
  hasMailText: false,
  namesFilesByType: false,
  readDisposition: readHttpDisposition,
  readType: readHttpType,
  boundaryOf: httpBoundary,
  keepsUnsplitMultiparts: false,
};

function vary(profile: Profile, differences: Partial<Profile>): Profile {
  return { ...profile, ...differences };
}

export const FORM: Profile = /* @__PURE__ */ vary(HTTP_BODY, {
  hasShortParts: true,
  hasCharsetField: true,
  readDisposition: readFormDisposition,
});

/** A body of that profile whose parts are sent as they come about. */
export function live(profile: Profile): Profile {
  return vary(profile, { isLive: true, hasShortParts: false });
}

export const MAIL: Profile = {
  defaults: /* @__PURE__ */ defineDefaults(
    "mime",
    [
      "bare-lf",
      "space-before-colon",
      "invalid-name",
      "invalid-value",
      "missing-colon",
      "incomplete",
      "invalid-encoding",
      "invalid-field",
      "invalid-boundary",
      "data-after-close",
    ],
    MAIL_LIMITS,
  ),
  mixesLineEnds: true,
  survivesCuts: true,
  allowsOpenHeads: true,
  rescuesPreamble: true,
  mendsHeads: true,
  reusesBoundaries: true,
  isLive: false,
  hasShortParts: false,
  hasCharsetField: false,
  allowsUtf7: true,
  hasMailText: true,
  namesFilesByType: true,
  readDisposition: readMailDisposition,
  readType: readMailType,
  boundaryOf: mailBoundary,
  keepsUnsplitMultiparts: true,
};
