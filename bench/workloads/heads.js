import { checksum } from "../support/workload.js";
import { headSets } from "./heads/inputs.js";
import { headwireReader, NODE_LLHTTP, PARSER_JS, peerReaders } from "./heads/readers.js";

const LOOK_UPS = {
  request: ["host", "user-agent", "accept"],
  response: ["content-type", "content-length", "cache-control"],
};

/** `start` gives the timed work for one head, and `answer` the strings that this work reads. */
const WORKS = [
  {
    name: "three gets",
    targets: { wasm: { ratio: 4 }, js: { ratio: 2.5, over: PARSER_JS } },
    start(reader, kind) {
      const [first, second, third] = LOOK_UPS[kind];
      return (head) =>
        checksum(reader.get(head, first)) +
        checksum(reader.get(head, second)) +
        checksum(reader.get(head, third));
    },
    answer: (reader, kind, head) => LOOK_UPS[kind].map((name) => reader.get(head, name)),
  },
  {
    name: "every field",
    targets: { wasm: { ratio: 2.5 } },
    start: (reader) => reader.visit,
    answer: (reader, _kind, head) => reader.pairs(head),
  },
];

const toBuffers = (texts) => texts.map((text) => Buffer.from(text, "latin1"));

function parsing(createReader, work) {
  return async ({ kind, texts }) => {
    const reader = await createReader(kind);
    const read = work.start(reader, kind);
    const inputs = toBuffers(texts);
    return {
      run() {
        let sum = 0;
        for (const bytes of inputs) sum += read(reader.parse(bytes));
        return sum;
      },
      answer: () => inputs.map((bytes) => work.answer(reader, kind, reader.parse(bytes))),
    };
  };
}

function copying({ texts }) {
  const inputs = toBuffers(texts);
  const copy = new Uint8Array(Math.max(...inputs.map(({ length }) => length)));
  return {
    run() {
      let sum = 0;
      for (const bytes of inputs) {
        copy.set(bytes);
        sum += copy[bytes.length - 1];
      }
      return sum;
    },
  };
}

function contenders(work) {
  return [
    ...["wasm", "js"].map((engine) => ({
      name: `headwire ${engine}`,
      role: "subject",
      target: work.targets[engine],
      prepare: parsing((kind) => headwireReader(kind, engine), work),
    })),
    ...Object.entries(peerReaders).map(([name, createReader]) => ({
      name,
      role: "peer",
      prepare: parsing(createReader, work),
    })),
    { name: "copy only", role: "floor", prepare: copying },
  ];
}

/** @type {import("../support/workload.js").Group[]} */
export default headSets.flatMap(({ name, input }) =>
  WORKS.map((work) => ({
    name: `${name}, ${work.name}`,
    baseline: NODE_LLHTTP,
    input,
    contenders: contenders(work),
  })),
);
