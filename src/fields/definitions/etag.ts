import { type Field, fieldFromGrammar } from "../core/field";
import {
  type EntityTag,
  type EntityTagInit,
  readSoleTag,
  writeEntityTag,
} from "./shared/entity-tag";

/**
 * ETag: the validator of the representation.
 *
 * @example etag.parse('W/"a1"') // { tag: "a1", weak: true }
 */
export const etag: Field<EntityTag, EntityTag, EntityTagInit> = /* @__PURE__ */ fieldFromGrammar({
  name: "ETag",
  parse: readSoleTag,
  format: writeEntityTag,
  isIrregular: ({ unquoted }) => Boolean(unquoted),
});
