// node serve-express.js ROLE [ENGINE]. Takes uploads into memory with Express, on loopback.
import { createServer } from "node:http";
import express from "express";
import { importBuilt } from "../../support/built.js";
import { listen } from "./listen.js";

const [role, engine] = process.argv.slice(2);

/** What the sockets, Express and one Buffer of the body cost, with nothing parsed. */
function collect(request, _, next) {
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    request.body = {};
    request.file = { buffer: Buffer.concat(chunks.splice(0)) };
    next();
  });
}

async function middleware() {
  if (role === "floor") return collect;
  const { default: multer } = await (engine ? importBuilt("node/multer") : import("multer"));
  return multer(engine ? { engine } : {}).single("upload");
}

const app = express().post("/", await middleware(), ({ body, file }, response) => {
  const { originalname, buffer } = file;
  response.end(
    `${JSON.stringify({ body, originalname, size: buffer.length, last: buffer.at(-1) })}\n`,
  );
});
// wrk ends a round by cutting its uploads short, and Express would log each one.
app.use((_error, _request, response, _next) => response.sendStatus(500));
listen(createServer(app));
