// What a user of Node's types writes. It is only compiled.

import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import { HeaderMap, hasBody, parseRequest, readRequests } from "headwire";
import { contentType, evaluatePreconditions } from "headwire/fields";
import { parseMessage } from "headwire/mail";
import { parseFormData, parseMultipart } from "headwire/multipart";

createServer(async (req, res) => {
  parseRequest(Buffer.from(""));
  contentType.read(req);
  contentType.read(req.headers);
  hasBody(req);
  evaluatePreconditions(req, { etag: '"a"' });
  HeaderMap.from(req.rawHeaders);
  res.writeHead(200, HeaderMap.from(req.headers).toObject());
  readRequests(req.socket);
  await parseFormData(req);
  await parseMessage(createReadStream("a.eml"));
  for await (const part of parseMultipart(req)) await pipeline(part, res);
});
