import { type Field, fieldFromGrammar } from "../core/field";
import { writeInteger } from "../core/write";
import { readExactInteger } from "./shared/numbers";

/** Content-Length: the size of the content in bytes. Always strict. RFC 9110 §8.6. */
export const contentLength: Field<number> = /* @__PURE__ */ fieldFromGrammar({
  name: "Content-Length",
  alwaysStrict: true,
  parse: readExactInteger,
  format: writeInteger,
});
