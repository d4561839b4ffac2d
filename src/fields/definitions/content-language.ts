import { type ListField, listField } from "./shared/list-field";
import { readLanguageTag } from "./shared/weighted";

/** Content-Language: the languages of the audience, in the case sent. RFC 9110 §8.5. */
export const contentLanguage: ListField = /* @__PURE__ */ listField(
  "Content-Language",
  readLanguageTag,
);
