import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Miniflare } from "miniflare";
import { afterAll, beforeAll, expect, it } from "vitest";
import { copyIntoProject } from "../support/project";
import { serveWorker } from "../support/workerd";

const examples = join(import.meta.dirname, "../../../docs/examples");

/** The example, with a bucket that refuses one name, and a way to take what the bucket holds. */
const OBSERVED_WORKER = `
import { engine } from "headwire";
import worker from "./worker.js";
const failing = (bucket) => ({
  put: (key, ...rest) => key.endsWith("/refused") ? Promise.reject(new Error("R2 is down")) : bucket.put(key, ...rest),
  delete: (keys) => bucket.delete(keys),
});
export default {
  email: (message, env) => worker.email(message, { BUCKET: failing(env.BUCKET) }),
  async fetch(request, { BUCKET }) {
    const objects = {};
    for (const { key } of (await BUCKET.list()).objects) {
      const object = await BUCKET.get(key);
      objects[key.slice(37)] = { text: await object.text(), ...object.httpMetadata };
      await BUCKET.delete(key);
    }
    return Response.json({ engine: engine(), objects });
  },
};`;

let server: Miniflare;
beforeAll(async () => {
  const entry = join(copyIntoProject(join(examples, "email-worker")), "observed.js");
  writeFileSync(entry, OBSERVED_WORKER);
  const options = { r2Buckets: ["BUCKET"], unsafeTriggerHandlers: true };
  server = await serveWorker(entry, options);
});
afterAll(() => server?.dispose());

/** Miniflare hands what is posted here to the Worker's `email` handler. */
async function deliver(body: string) {
  const origin = await server.ready;
  const path = "/cdn-cgi/handler/email?from=orders@cafe.example&to=chef@cafe.example";
  const response = await fetch(new URL(path, origin), { method: "POST", body });
  const answer = await response.text();
  return { status: response.status, answer, ...(await (await fetch(origin)).json()) };
}

const withFiles = (...names: string[]) =>
  `From: orders@cafe.example\nMessage-ID: <1@cafe.example>\nContent-Type: multipart/mixed; boundary=b\n\n${names
    .map((name, index) => `--b\nContent-Disposition: attachment; filename="${name}"\n\n${index}\n`)
    .join("")}--b--\n`;

it("stores a message's attachment and summary, on the wasm engine", async () => {
  const sample = readFileSync(join(examples, "inspector/sample.eml"), "utf8");
  const { status, engine, objects } = await deliver(`Message-ID: <1@cafe.example>\n${sample}`);
  expect([status, engine]).toEqual([200, "wasm"]);
  expect(objects["1/menu d'été.pdf"]).toMatchObject({
    text: "%PDF-1.7\n%%EOF\n",
    contentType: "application/pdf",
    contentDisposition: expect.stringMatching(/^attachment;/),
  });
  expect(JSON.parse(objects["mail.json"].text)).toMatchObject({
    to: "chef@cafe.example",
    subject: "Menu d'été ☀",
    text: "Voilà le menu d'été.",
    attachments: [{ size: 15 }],
  });
});

it("keeps attachments apart whatever their names", async () => {
  const { objects } = await deliver(withFiles("a", "a", "../mail.json", ""));
  expect(Object.keys(objects)).toEqual(["1/a", "2/a", "3/mail.json", "4/file", "mail.json"]);
  expect(objects["2/a"].text).toBe("1");
});

it("rejects a message that is past a limit", async () => {
  const { answer, objects } = await deliver(withFiles(...Array(201).fill("a")));
  expect(answer).toContain("too-many-parts");
  expect(objects).toEqual({});
});

it("fails and keeps nothing if R2 fails", async () => {
  const { status, objects } = await deliver(withFiles("a", "refused"));
  expect([status, objects]).toEqual([500, {}]);
});
