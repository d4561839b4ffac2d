import type { Field } from "../core/field";
import { dateField } from "./shared/date-field";

/** If-Modified-Since: send the representation only if it changed later. RFC 9110 §13.1.3. */
export const ifModifiedSince: Field<Date> = /* @__PURE__ */ dateField("If-Modified-Since");
