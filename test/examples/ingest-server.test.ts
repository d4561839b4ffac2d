import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer, request } from "node:http";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { json } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { repositoryRoot } from "../support/node";
import { listen } from "./loopback";

const sample = readFileSync(join(repositoryRoot, "docs/examples/inspector/sample.eml"));
const MULTIPART = "Content-Type: multipart/mixed; boundary=b\r\n\r\n";
const attachment = (filename: string, content: Buffer) =>
  `--b\r\nContent-Disposition: attachment; filename="${filename}"\r\n` +
  `Content-Transfer-Encoding: base64\r\n\r\n${content.toString("base64")}\r\n`;

function launch(port: string, ...args: string[]) {
  const directory = mkdtempSync(join(tmpdir(), "headwire-"));
  const script = "docs/examples/ingest-server.js";
  const child = spawn(process.execPath, [script, port, directory, ...args], {
    cwd: repositoryRoot,
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await exited;
    rmSync(directory, { recursive: true });
  });
  return { child, exited, directory };
}

async function start(...args: string[]) {
  const server = launch("0", ...args);
  const line = String((await once(server.child.stdout, "data"))[0]).trim();
  const url = line.split(" ").at(-1) as string;
  /** Each request has its own connection, since those are what the primary deals out. */
  const open = (method = "POST") => request(url, { method, agent: false });
  async function send(body?: string | Buffer) {
    const [response] = await once(open(body ? "POST" : "GET").end(body), "response");
    return { status: response.statusCode, ...Object(await json(response)) };
  }
  return { ...server, line, open, send, list: () => readdirSync(server.directory) };
}

it("starts a process for each core, and summarises a message", async () => {
  const { line, send } = await start();
  expect(line).toMatch(new RegExp(`^${availableParallelism()} processes`));
  expect(await send()).toMatchObject({ engine: "wasm" });
  expect(await send(sample)).toMatchObject({
    status: 201,
    subject: "Menu d'été ☀",
    from: [{ name: "Café Lumière", address: "orders@cafe.example" }],
    date: "2026-06-02T07:30:00.000Z",
    attachments: [{ path: expect.stringMatching(/1-menu d'été.pdf$/), size: 15 }],
    warnings: expect.arrayContaining(["space-before-colon"]),
  });
});

it("spreads messages over its processes, and saves each under a safe name", async () => {
  const { send, directory } = await start("3");
  const contents = Array.from({ length: 12 }, (_, index) => Buffer.alloc(300_000, index));
  const answers = await Promise.all(
    contents.map((content) =>
      send(`${MULTIPART}${attachment("../../a.bin", content).repeat(2)}--b--\r\n`),
    ),
  );
  expect(new Set(answers.map(({ pid }) => pid)).size).toBe(3);
  answers.forEach(({ attachments }, index) => {
    expect(attachments.map(({ path }) => basename(path))).toEqual(["1-a.bin", "2-a.bin"]);
    expect(readFileSync(join(directory, attachments[1].path)).equals(contents[index])).toBe(true);
  });
});

it("keeps nothing of a message that is past a limit, or whose sender leaves", async () => {
  const { send, open, list } = await start("1");
  const part = attachment("a", Buffer.from("a"));
  const answer = await send(MULTIPART + part.repeat(201));
  expect(answer).toMatchObject({ status: 413, error: "too-many-parts" });
  expect(list()).toEqual([]);

  const sending = open().on("error", () => {});
  sending.write(MULTIPART + part + part);
  await vi.waitUntil(() => list().length === 1, 30_000);
  sending.destroy();
  await vi.waitUntil(() => list().length === 0, 30_000);
});

it("replaces a process that dies", async () => {
  const { send } = await start("2");
  const pids = new Set([(await send()).pid, (await send()).pid]);
  const [victim] = pids;
  process.kill(victim, "SIGKILL");
  await vi.waitFor(() => expect(() => process.kill(victim, 0)).toThrow(), 30_000);
  await vi.waitFor(async () => expect(pids).not.toContain((await send()).pid), 30_000);
});

it("finishes a message that is arriving when it is told to stop", async () => {
  const { child, exited, open, list } = await start("2");
  const sending = open();
  sending.write(MULTIPART + attachment("a", Buffer.from("a")));
  await vi.waitUntil(() => list().length === 1, 30_000);
  child.kill();
  const [response] = await once(sending.end("--b--\r\n"), "response");
  expect(await json(response)).toMatchObject({ attachments: [{ size: 1 }] });
  expect(await exited).toEqual([0, null]);
});

it("fails if its port is taken", async () => {
  const { url } = await listen(createServer());
  expect(await launch(new URL(url).port, "2").exited).toEqual([1, null]);
});
