import { readWeightedName } from "./shared/weighted";
import { type WeightedField, weightedField } from "./shared/weighted-field";

/** Accept-Charset: the charsets that a client takes. RFC 9110 §12.5.2. */
export const acceptCharset: WeightedField = /* @__PURE__ */ weightedField(
  "Accept-Charset",
  readWeightedName,
);
