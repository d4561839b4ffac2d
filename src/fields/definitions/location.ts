import type { Field } from "../core/field";
import { uriField } from "./shared/uri";

/** Location: where to go next, or what was created. It may be relative. RFC 9110 §10.2.2. */
export const location: Field<string> = /* @__PURE__ */ uriField("Location", true);
