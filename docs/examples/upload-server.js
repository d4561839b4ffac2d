// A node:http server that streams the files of a form to disk, so that their size costs no memory.
// An upload is kept whole or not at all, and no file is ever overwritten.
//
//     node docs/examples/upload-server.js 8080 uploads
//     curl -F note=hello -F file=@package.json http://127.0.0.1:8080/

import { mkdir, mkdtemp, open, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { safeFilename } from "headwire/fields";
import { ParseError, parseMultipart } from "headwire/multipart";

/** `bufferedBytes` bounds each text field, and so with `parts` the memory of one request. */
const LIMITS = { totalBytes: 2 ** 30, parts: 100, bufferedBytes: 64 * 1024 };

/** Creates a file that did not exist, putting a number before its name if that is taken. */
async function createFile(folder, filename) {
  for (let count = 1; ; count++) {
    const name = safeFilename(count === 1 ? filename : `${count}-${safeFilename(filename)}`);
    try {
      return { name, file: await open(join(folder, name), "wx") };
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
    }
  }
}

async function saveFile(part, folder) {
  const { name, file } = await createFile(folder, part.filename);
  try {
    await file.writeFile(part);
    return { name: part.name, path: `${basename(folder)}/${name}`, size: (await file.stat()).size };
  } finally {
    await file.close();
  }
}

/** Each upload has a folder of its own, so that a sender cannot choose a path that others use. */
async function receive(request, directory, options) {
  const fields = [];
  const files = [];
  let folder;
  try {
    for await (const part of parseMultipart(request, options)) {
      // A browser sends an empty filename for a file input that was left empty.
      if (part.filename === "") continue;
      if (part.isFile) {
        folder ??= await mkdtemp(join(directory, "upload-"));
        files.push(await saveFile(part, folder));
      } else {
        fields.push([part.name, await part.text()]);
      }
    }
    return { fields, files };
  } catch (error) {
    if (folder) await rm(folder, { recursive: true, force: true });
    throw error;
  }
}

function respond(response, status, content, headers) {
  response.writeHead(status, { "Content-Type": "application/json", ...headers });
  response.end(`${JSON.stringify(content)}\n`);
}

/**
 * An `http.Server` that is not yet listening, and saves under `directory`, which must exist.
 * `onError` hears of failures that are not the form's: a full disk, or a client that has gone.
 */
export function createUploadServer({ directory, limits, engine, onError = console.error }) {
  const options = { limits: { ...LIMITS, ...limits }, engine };
  return createServer(async (request, response) => {
    if (request.method !== "POST") {
      respond(response, 405, { error: "post-only" }, { Allow: "POST" });
      return;
    }
    try {
      respond(response, 201, await receive(request, directory, options));
    } catch (error) {
      if (error instanceof ParseError) {
        respond(response, error.limit ? 413 : 400, { error: error.code });
      } else {
        onError(error);
        respond(response, 500, { error: "not-saved" });
      }
    }
  });
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [port = 8080, directory = "uploads"] = process.argv.slice(2);
  await mkdir(directory, { recursive: true });
  const server = createUploadServer({ directory }).listen(Number(port), "127.0.0.1", () => {
    console.log(`Listening on http://127.0.0.1:${server.address().port}/`);
  });
}
