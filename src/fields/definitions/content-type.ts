import { decodeMimeParams } from "../../charset/parameters";
import { noParams } from "../../syntax/params";
import { type Field, fieldFromGrammar } from "../core/field";
import {
  type MediaType,
  type MediaTypeInit,
  readMediaType,
  writeMediaType,
} from "./shared/media-type";

const PLAIN_TYPE = /[a-z]+\/[a-z\d.+-]+/y;
const PLAIN_CHARSET = /; ?charset=[\w-]+$/y;

/** A type in lower case, alone or with a charset. */
function parsePlain(value: string): MediaType | undefined {
  PLAIN_TYPE.lastIndex = 0;
  if (!PLAIN_TYPE.test(value)) return undefined;
  const end = PLAIN_TYPE.lastIndex;
  if (end === value.length) return { type: value, params: noParams() };
  PLAIN_CHARSET.lastIndex = end;
  if (!PLAIN_CHARSET.test(value)) return undefined;
  const params = noParams();
  params.charset = value.substring(
    end + (value[end + 1] === " " ? "; charset=" : ";charset=").length,
  );
  return { type: value.substring(0, end), params };
}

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
      if (cursor.isMime) mediaType.params = decodeMimeParams(mediaType.params, cursor.charsets);
      return mediaType;
    },
    parsePlain,
    format: writeMediaType,
  });
