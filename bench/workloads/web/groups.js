import { headSets } from "../heads/inputs.js";
import { spamAssassinCorpus } from "../mail/corpus.js";
import { formGroups, HEADS, headRows, webMailGroups } from "./contenders.js";

/** @type {import("../../support/workload.js").Group[]} */
export const webGroups = [
  ...headSets.map(({ name, input }) => ({
    name: `${name}, three look-ups`,
    nameInHost: HEADS,
    input,
    contenders: headRows,
  })),
  ...formGroups,
  ...webMailGroups(spamAssassinCorpus),
];
