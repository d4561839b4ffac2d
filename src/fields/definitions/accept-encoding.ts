import { readWeightedName } from "./shared/weighted";
import { type WeightedField, weightedField } from "./shared/weighted-field";

/** Accept-Encoding: the content codings that a client takes. RFC 9110 §12.5.3. */
export const acceptEncoding: WeightedField = /* @__PURE__ */ weightedField(
  "Accept-Encoding",
  readWeightedName,
);
