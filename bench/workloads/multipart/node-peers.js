import FastifyBusboy from "@fastify/busboy";
import busboy from "busboy";
import { portablePeers } from "./peers.js";
import { feed, peer } from "./tally.js";

function viaBusboy(create, lastEvent, readsValues) {
  return (chunks, tally, contentType) => {
    const parser = create({ headers: { "content-type": contentType } });
    parser.on("field", (name, value) => {
      tally.text(name);
      if (readsValues) tally.text(value);
    });
    parser.on("file", (name, file) => {
      tally.text(name);
      file.on("data", (data) => tally.bytes(data));
    });
    return feed(parser, chunks, lastEvent);
  };
}

/** The portable peers, and those that are built on Node's streams. */
export function nodePeers(reading) {
  const readsValues = reading !== "names";
  const fastifyBusboy = (options) => new FastifyBusboy(options);
  return [
    peer("busboy", viaBusboy(busboy, "close", readsValues)),
    peer("@fastify/busboy", viaBusboy(fastifyBusboy, "finish", readsValues)),
    ...portablePeers(reading),
  ];
}
