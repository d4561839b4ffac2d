import type { Part } from "../multipart/part";
import { PartSequence } from "../multipart/part-sequence";
import { type BodyOptions, resolveRules } from "../multipart/rules";
import type { Source } from "../streams/source";

/**
 * Reads a mail message's head, and gives the message as the root part. Its body streams: read it,
 * `walk` it or `cancel` it to release the source. Short of a limit, damage is a warning.
 *
 * @example (await parseMessage(file)).headers.text("subject")
 */
export async function parseMessage(source: Source, options?: BodyOptions): Promise<Part> {
  const level = { type: "message/rfc822", boundary: () => "", signal: options?.signal };
  const { value } = await new PartSequence(source, resolveRules("mail", options), level).next();
  return value as Part;
}
