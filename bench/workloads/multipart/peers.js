import { parseMultipart } from "@remix-run/multipart-parser";
import { decodeField, make } from "multipasta";
import { BOUNDARY, CONTENT_TYPE } from "./inputs.js";
import { peer } from "./tally.js";

export const headers = { "content-type": CONTENT_TYPE };

function viaMultipasta(readsValues) {
  return (chunks, tally) => {
    const parser = make({
      headers,
      onField(info, value) {
        tally.text(info.name);
        if (readsValues) tally.text(decodeField(info, value));
      },
      onFile(info) {
        tally.text(info.name);
        return (data) => data && tally.bytes(data);
      },
      onError(error) {
        throw new Error(error._tag);
      },
      onDone() {},
    });
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  };
}

/** `content` holds views, where `bytes` would copy. `isFile` would parse the head's values again. */
function viaRemix(reading) {
  const options = { boundary: BOUNDARY, maxFileSize: Number.POSITIVE_INFINITY };
  return (chunks, tally) => {
    for (const part of parseMultipart(chunks, options)) {
      tally.text(part.name);
      if (reading === "text") tally.text(part.text);
      else if (reading === "file") for (const data of part.content) tally.bytes(data);
    }
  };
}

function viaFormData(readsValues) {
  return async (chunks, tally) => {
    const body = new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        controller.close();
      },
    });
    for (const [name, value] of await new Response(body, { headers }).formData()) {
      tally.text(name);
      if (typeof value !== "string") tally.bytes(new Uint8Array(await value.arrayBuffer()));
      else if (readsValues) tally.text(value);
    }
  };
}

/**
 * The peers that need nothing of Node. Each reads every part's name, from chunks that have already arrived.
 *
 * @param {"names" | "text" | "file"} reading Nothing more, the fields' text, or a file's bytes.
 */
export function portablePeers(reading) {
  const readsValues = reading === "text";
  return [
    peer("multipasta", viaMultipasta(readsValues)),
    peer("@remix-run/multipart-parser", viaRemix(reading)),
    peer("Response.formData()", viaFormData(readsValues)),
  ];
}
