import type { Field } from "../core/field";
import { dateField } from "./shared/date-field";

/** Last-Modified: when the representation last changed. RFC 9110 §8.8.2. */
export const lastModified: Field<Date> = /* @__PURE__ */ dateField("Last-Modified");
