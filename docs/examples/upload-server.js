// A node:http server that streams the files of a form to disk, so that their size costs no memory.
// An upload is kept whole or not at all, and each file gets a random name.
//
//     node docs/examples/upload-server.js 8080 uploads
//     curl -F note=hello -F file=@package.json http://127.0.0.1:8080/

import { createServer } from "node:http";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { ParseError, readForm } from "headwire/multipart";
import { diskStore } from "headwire/node";

/** `bufferedBytes` bounds the text fields together, and so the memory of one request. */
const LIMITS = { totalBytes: 2 ** 30, parts: 100, bufferedBytes: 64 * 1024 };

function respond(response, status, content, headers) {
  response.writeHead(status, { "Content-Type": "application/json", ...headers });
  response.end(`${JSON.stringify(content)}\n`);
}

/**
 * An `http.Server` that is not yet listening, and saves in `directory`. `onError` hears of the
 * server's own failures, such as a full disk, and `onClientGone` of uploads that broke off.
 */
export function createUploadServer({
  directory,
  limits,
  engine,
  onError = console.error,
  onClientGone = () => {},
}) {
  const options = { store: diskStore(directory), limits: { ...LIMITS, ...limits }, engine };
  return createServer(async (request, response) => {
    if (request.method !== "POST") {
      respond(response, 405, { error: "post-only" }, { Allow: "POST" });
      return;
    }
    try {
      const form = await readForm(request, options);
      const files = form.files.map(({ stored, ...file }) => ({ ...file, path: basename(stored) }));
      respond(response, 201, { fields: [...form.fields], files });
    } catch (error) {
      if (error instanceof ParseError) {
        respond(response, error.status, { error: error.code });
      } else if (error.clientGone) {
        onClientGone(error);
      } else {
        onError(error);
        respond(response, 500, { error: "not-saved" });
      }
    }
  });
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [port = 8080, directory = "uploads"] = process.argv.slice(2);
  const server = createUploadServer({ directory }).listen(Number(port), "127.0.0.1", () => {
    console.log(`Listening on http://127.0.0.1:${server.address().port}/`);
  });
}
