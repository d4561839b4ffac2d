// node serve.js EXAMPLE_URL [ENGINE]. Serves on loopback: the example with that engine, or else
// node:http.
import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { listen } from "./listen.js";

const [exampleUrl, engine] = process.argv.slice(2);

/** The example's answer. Date and Connection are left to node:http, which caches the date too. */
function describe(request, response) {
  const hash = createHash("sha256");
  let length = 0;
  request.on("data", (data) => {
    length += data.length;
    hash.update(data);
  });
  request.on("end", () => {
    const { method, url: target, trailers } = request;
    const sha256 = hash.digest("hex");
    const content = { method, target, length, sha256, trailers: Object.entries(trailers) };
    const body = `${JSON.stringify(content)}\n`;
    response.writeHead(200, {
      "Content-Type": "application/json",
      "Content-Length": Buffer.byteLength(body),
    });
    response.end(body);
  });
}

const server = engine
  ? (await import(exampleUrl)).createHttpServer({ engine })
  : createServer(describe);
listen(server);
