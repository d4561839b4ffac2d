import { headSets } from "../heads/inputs.js";
import { formGroups, HEADS, headRows } from "./contenders.js";

/** @type {import("../../support/workload.js").Group[]} */
export const webGroups = [
  ...headSets.map(({ name, input }) => ({
    name: `${name}, three gets`,
    nameInHost: HEADS,
    input,
    contenders: headRows,
  })),
  ...formGroups,
];
