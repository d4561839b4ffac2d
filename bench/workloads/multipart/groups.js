import { packBodies, unpackBodies } from "../../support/bodies.js";
import { importBuilt } from "../../support/workload.js";
import {
  BOUNDARY,
  browserForm,
  browserForms,
  chunksOf,
  csv,
  dotNetForms,
  nearMisses,
  randomBytes,
} from "./inputs.js";
import { headwireRows } from "./tally.js";

const FILE_BYTES = 8 << 20;
const FIELDS = 900;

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

async function readForm(engine) {
  const { parseMultipart } = await importBuilt("multipart");
  return async (chunks, tally, contentType) => {
    for await (const part of parseMultipart(chunks, { contentType, engine })) {
      tally.text(part.name);
      if (part.isFile) for await (const data of part) tally.bytes(data);
      else tally.text(await part.text());
    }
  };
}

/** What it costs to move each chunk into one small buffer, as into WebAssembly's memory. */
function copyOnly(data) {
  const chunks = unpackBodies(data).flatMap(({ bytes }) => chunksOf(bytes));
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
    input: () => packBodies([browserForm(0, makeContent(FILE_BYTES))], "parseMultipart"),
    contenders: contenders("file", readForm),
  });
  const fieldsGroup = (reading, note, load) => ({
    name: `${FIELDS} small fields, ${reading} read`,
    input: () => ({ ...packBodies([browserForm(FIELDS)], note), operations: FIELDS }),
    contenders: contenders(reading, load),
  });
  return [
    fileGroup("random bytes", randomBytes),
    fileGroup("CSV", csv),
    fileGroup("near-miss dashes", nearMisses),
    fieldsGroup("names", "MultipartParser; some peers decode values too", readNames),
    fieldsGroup("text", "parseMultipart and text()", readForm),
  ];
}

/** Many forms, as a server meets them: each with a new parser and a new boundary. */
export function manyFormGroups(peers) {
  const group = (name, ratio, reading, makeForms, rivals = peers(reading)) => ({
    name,
    input: () => packBodies(makeForms(), "parseMultipart; per form"),
    contenders: [...headwireRows(readForm, { ratio }), ...rivals],
  });
  return [
    group("4 fields, a new boundary for each form", 2.5, "text", () => browserForms(200, 4)),
    group(
      "20 fields, each with a Content-Type",
      2,
      "text",
      () => dotNetForms(100, 20),
      // It refuses a name without quotes.
      peers("text").filter(({ name }) => name !== "Response.formData()"),
    ),
    group("3 fields and a 50 kB file, a new boundary each", 1.8, "both", () =>
      browserForms(100, 3, randomBytes(5e4)),
    ),
    group("200 MB of 4 MB files", 1.4, "file", () => browserForms(50, 0, randomBytes(4e6))),
  ];
}
