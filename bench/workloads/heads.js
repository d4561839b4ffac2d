import { EVERY_FIELD, headContenders, THREE_GETS } from "./heads/contenders.js";
import { headSets } from "./heads/inputs.js";
import { NODE_LLHTTP, peerReaders } from "./heads/node-readers.js";
import { PARSER_JS } from "./heads/readers.js";

/** @type {import("../support/workload.js").Group[]} */
export default headSets.flatMap(({ name, input, isCaptured }) => [
  {
    name: `${name}, three gets`,
    input,
    contenders: headContenders(THREE_GETS, peerReaders, {
      wasm: { ratio: isCaptured ? 5 : 4, over: NODE_LLHTTP },
      js: { ratio: 2.5, over: PARSER_JS },
    }),
  },
  {
    name: `${name}, every field`,
    input,
    contenders: headContenders(EVERY_FIELD, peerReaders, {
      wasm: { ratio: isCaptured ? 3 : 2.5, over: NODE_LLHTTP },
    }),
  },
]);
