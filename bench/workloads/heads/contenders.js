import { checksum } from "../../support/workload.js";
import { headwireReader } from "./readers.js";

const LOOK_UPS = {
  request: ["host", "user-agent", "accept"],
  response: ["content-type", "content-length", "cache-control"],
};

/** `start` gives the timed work for one head, and `answer` the strings that this work reads. */
export const THREE_GETS = {
  start(reader, kind) {
    const [first, second, third] = LOOK_UPS[kind];
    return (head) =>
      checksum(reader.get(head, first)) +
      checksum(reader.get(head, second)) +
      checksum(reader.get(head, third));
  },
  answer: (reader, kind, head) => LOOK_UPS[kind].map((name) => reader.get(head, name)),
};

export const EVERY_FIELD = {
  start: (reader) => reader.visit,
  answer: (reader, _kind, head) => reader.pairs(head),
};

export const TO_OBJECT = {
  start(reader, kind) {
    const [first, second] = LOOK_UPS[kind];
    return (head) => {
      const object = reader.object(head);
      return checksum(object[first]) + checksum(object[second]);
    };
  },
  answer: (reader, _kind, head) => ({ ...reader.object(head) }),
};

export const ONE_GET_FROM_TEXT = {
  takesText: true,
  start: (reader, kind) => (head) => checksum(reader.get(head, LOOK_UPS[kind][0])),
  answer: (reader, kind, head) => reader.get(head, LOOK_UPS[kind][0]),
};

const latin1Bytes = (text) =>
  globalThis.Buffer?.from(text, "latin1") ?? Uint8Array.from(text, (char) => char.charCodeAt(0));

function parsing(createReader, work) {
  return async ({ kind, texts }) => {
    const reader = await createReader(kind);
    const read = work.start(reader, kind);
    const bytesOf = (text) => reader.adapt?.(latin1Bytes(text)) ?? latin1Bytes(text);
    const inputs = work.takesText ? texts : texts.map(bytesOf);
    const parse = work.takesText ? reader.parseText : reader.parse;
    return {
      run() {
        let sum = 0;
        for (const input of inputs) sum += read(parse(input));
        return sum;
      },
      answer: () => inputs.map((input) => work.answer(reader, kind, parse(input))),
    };
  };
}

function copying({ texts }) {
  const inputs = texts.map(latin1Bytes);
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

/** Both engines, the peers and the floor. `targets` is keyed by engine. */
export function headContenders(work, peerReaders, targets) {
  return [
    ...["wasm", "js"].map((engine) => ({
      name: `headwire ${engine}`,
      role: "subject",
      target: targets[engine],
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
