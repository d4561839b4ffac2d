import type { Field } from "../core/field";
import { uriField } from "./shared/uri";

/** Content-Location: the resource that this content represents. RFC 9110 §8.7. */
export const contentLocation: Field<string> = /* @__PURE__ */ uriField("Content-Location", false);
