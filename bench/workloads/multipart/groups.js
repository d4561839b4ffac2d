import { importBuilt } from "../../support/workload.js";
import {
  BOUNDARY,
  CONTENT_TYPE,
  chunksOf,
  csv,
  fieldsForm,
  fileForm,
  nearMisses,
  randomBytes,
} from "./inputs.js";
import { headwireRows } from "./tally.js";

const FILE_BYTES = 8 << 20;
const FIELDS = 900;

async function streamFile(engine) {
  const { parseMultipart } = await importBuilt("multipart");
  return async (chunks, tally) => {
    for await (const part of parseMultipart(chunks, { contentType: CONTENT_TYPE, engine })) {
      tally.text(part.name);
      for await (const data of part) tally.bytes(data);
    }
  };
}

async function readNames(engine) {
  const { MultipartParser } = await importBuilt("multipart");
  const drain = (parser, tally) => {
    for (let event = parser.next(); event; event = parser.next()) {
      if (event.type === "part") tally.text(event.name);
    }
  };
  return (chunks, tally) => {
    const parser = new MultipartParser(BOUNDARY, { engine });
    for (const chunk of chunks) {
      parser.write(chunk);
      drain(parser, tally);
    }
    parser.end();
    drain(parser, tally);
  };
}

async function readTexts(engine) {
  const { parseMultipart } = await importBuilt("multipart");
  return async (chunks, tally) => {
    for await (const part of parseMultipart(chunks, { contentType: CONTENT_TYPE, engine })) {
      tally.text(part.name);
      tally.text(await part.text());
    }
  };
}

/** What it costs to move each chunk into one small buffer, as into WebAssembly's memory. */
function copyOnly(bytes) {
  const chunks = chunksOf(bytes);
  const buffer = new Uint8Array(chunks[0].length);
  return {
    run() {
      let sum = 0;
      for (const chunk of chunks) {
        buffer.set(chunk);
        sum += buffer[chunk.length - 1];
      }
      return sum;
    },
  };
}

/**
 * The uploads and the forms of many fields.
 *
 * @param peers Gives the peers for "file", "names" or "text".
 * @param {{ file: number, names: number, text: number }} ratios The target for each of these.
 * @returns {import("../../support/workload.js").Group[]}
 */
export function multipartGroups(peers, ratios) {
  const contenders = (reading, load) => [
    ...headwireRows(load, { ratio: ratios[reading] }),
    ...peers(reading),
    { name: "copy only", role: "floor", prepare: copyOnly },
  ];
  const fileGroup = (kind, makeContent) => ({
    name: `an 8 MiB file of ${kind}`,
    input() {
      const data = fileForm(makeContent(FILE_BYTES));
      return { data, bytes: data.length, note: "parseMultipart" };
    },
    contenders: contenders("file", streamFile),
  });
  const fieldsGroup = (reading, note, load) => ({
    name: `${FIELDS} small fields, ${reading} read`,
    input() {
      const data = fieldsForm(FIELDS);
      return { data, operations: FIELDS, bytes: data.length, note };
    },
    contenders: contenders(reading, load),
  });
  return [
    fileGroup("random bytes", randomBytes),
    fileGroup("CSV", csv),
    fileGroup("near-miss dashes", nearMisses),
    fieldsGroup("names", "MultipartParser; some peers decode values too", readNames),
    fieldsGroup("text", "parseMultipart and text()", readTexts),
  ];
}
