import { decodeValue } from "../charset/decode-value";
import { unescapePercents } from "../charset/escapes";
import { toByteString } from "../syntax/bytes";
import { ParseError } from "../syntax/parse-error";
import type { Attachment, Mail } from "./mail";

const MAX_RESULT_LENGTH = 64 * 1024 * 1024;

/** A `cid:` URL as an attribute or in CSS. What stands before it tells where it ends. */
const LINK =
  /(?<=")cid:[^"<>\n]*|(?<=')cid:[^'<>\n]*|(?<=\( ?)cid:[^\s"'<>)]*|(?<=&quot;|&#39;)cid:[^\s"'<>&]*|(?<==[ \n]?)cid:[^\s"'<>]*/gi;

/** Narrower than a token, which may hold a quote. */
const IMAGE_TYPE = /^image\/[\w.+-]+$/;

function dataUrl({ type, content }: Attachment): string {
  return `data:${type};base64,${btoa(toByteString(content))}`;
}

/** A caller's URL may be made of the sender's words, and must not end the attribute or `url()`. */
function escapeUrl(url: string): string {
  return url.replace(
    /[\0- "'()<>\\`\x7f]|&(?=#|\w{1,32};|quot\b)/gi,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

function tooLarge(offset: number): ParseError {
  const message = `The HTML with its images goes past ${MAX_RESULT_LENGTH} characters. Pass a function that gives shorter URLs.`;
  return new ParseError("body-too-large", message, offset);
}

/**
 * A message's HTML with each `cid:` link to one of its images replaced, by default with a `data:`
 * URL. `toUrl` is called once for each image that is linked. It does not sanitise the HTML.
 *
 * @example embedImages(parseMail(bytes), (image) => `/images/${encodeURIComponent(image.contentId)}`)
 */
export function embedImages(
  mail: Pick<Mail, "html" | "attachments">,
  toUrl?: (image: Attachment) => string,
): string | undefined {
  const { html } = mail;
  if (html === undefined) return undefined;
  const images = new Map<string, Attachment>();
  for (const image of mail.attachments) {
    const id = image.contentId;
    if (id !== undefined && IMAGE_TYPE.test(image.type) && !images.has(id)) images.set(id, image);
  }
  if (images.size === 0) return html;

  const urls = new Map<Attachment, string>();
  let length = html.length;
  return html.replace(LINK, (link, offset: number) => {
    const id = link.slice("cid:".length).trimEnd();
    // RFC 2392 §2 has the id percent-encoded, which many senders skip.
    const image =
      images.get(id) ?? images.get(decodeValue(unescapePercents(id.replaceAll("&amp;", "&"))));
    if (image === undefined) return link;
    if (!toUrl && image.content.length > MAX_RESULT_LENGTH) throw tooLarge(offset);
    const url = urls.get(image) ?? (toUrl ? escapeUrl(toUrl(image)) : dataUrl(image));
    urls.set(image, url);
    length += url.length - link.length;
    if (length > MAX_RESULT_LENGTH) throw tooLarge(offset);
    return url;
  });
}
