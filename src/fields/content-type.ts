import { decodeMimeParams } from "../charset/parameters";
import { splitList } from "../syntax/list";
import { type Field, fieldFromGrammar } from "./field";
import {
  type MediaType,
  type MediaTypeInit,
  readMediaType,
  tryMediaType,
  writeMediaType,
} from "./media-type";

/**
 * Content-Type: the media type of the content. RFC 9110 §8.3 and RFC 2045 §5.1.
 *
 * @example contentType.parse("text/html; charset=utf-8").params.charset // "utf-8"
 */
export const contentType: Field<MediaType, MediaType, MediaTypeInit> =
  /* @__PURE__ */ fieldFromGrammar({
    name: "Content-Type",
    parse(cursor) {
      const mediaType = readMediaType(cursor);
      if (cursor.isMime) mediaType.params = decodeMimeParams(mediaType.params);
      return mediaType;
    },
    format: writeMediaType,
    // A second type would pass for the end of an unquoted parameter.
    unjoin(value) {
      const members = value.includes(", ") ? splitList(value) : [];
      return members.length > 1 && members.every((member) => tryMediaType(member))
        ? members
        : [value];
    },
  });
