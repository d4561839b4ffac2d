import type { Field } from "../core/field";
import { dateField } from "./shared/date-field";

/** Date: when the message was made. RFC 9110 §6.6.1. */
export const date: Field<Date> = /* @__PURE__ */ dateField("Date");
