import { getMultipartBoundary, parseMultipart } from "@remix-run/multipart-parser";
import { decodeField, make } from "multipasta";
import { peer } from "./tally.js";

function viaMultipasta(readsValues) {
  return (chunks, tally, contentType) => {
    const parser = make({
      headers: { "content-type": contentType },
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
  return (chunks, tally, contentType) => {
    const boundary = getMultipartBoundary(contentType);
    const options = { boundary, maxFileSize: Number.POSITIVE_INFINITY };
    for (const part of parseMultipart(chunks, options)) {
      tally.text(part.name);
      if (reading === "text" || (reading === "both" && !part.filename)) tally.text(part.text);
      else if (reading !== "names") for (const data of part.content) tally.bytes(data);
    }
  };
}

function viaFormData(readsValues) {
  return async (chunks, tally, contentType) => {
    const body = new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        controller.close();
      },
    });
    for (const [name, value] of await new Response(body, {
      headers: { "content-type": contentType },
    }).formData()) {
      tally.text(name);
      if (typeof value !== "string") tally.bytes(new Uint8Array(await value.arrayBuffer()));
      else if (readsValues) tally.text(value);
    }
  };
}

/**
 * The peers that need nothing of Node. Each reads every part's name, from chunks that have already arrived.
 *
 * @param {"names" | "text" | "file" | "both"} reading Nothing more, the fields' text, a file's
 *   bytes, or both of these.
 */
export function portablePeers(reading) {
  const readsValues = reading !== "names";
  return [
    peer("multipasta", viaMultipasta(readsValues)),
    peer("@remix-run/multipart-parser", viaRemix(reading)),
    peer("Response.formData()", viaFormData(readsValues)),
  ];
}
