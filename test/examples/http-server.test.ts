import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { Socket } from "node:net";
import { json } from "node:stream/consumers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createHttpServer } from "../../docs/examples/http-server.js";
import { formatRequest, HttpParser, readResponses } from "../../src/index";
import { fromBytes, head } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { repositoryRoot } from "../support/node";
import { curl, hasCurl, listen } from "./loopback";

vi.mock("headwire", () => import("../../src/index"));

const curlHasHttp2 = hasCurl && spawnSync("curl", ["--version"]).stdout.includes("HTTP2");
const upload = Buffer.alloc(300_000, "0123456789\r\n0\r\n\r\n");
const uploaded = {
  length: upload.length,
  sha256: createHash("sha256").update(upload).digest("hex"),
};
const get = (target: string, ...fields: string[]) =>
  head(`GET ${target} HTTP/1.1`, "Host: a", ...fields);

describeEngines("the example server", (engine) => {
  const start = (options = {}) => listen(createHttpServer({ engine, ...options }));

  /** Every answer up to the end of the connection, as its status and its body. */
  async function answers(socket: Socket, methods: string[] = []) {
    const all: [number, string][] = [];
    for await (const response of readResponses(socket, { engine, methods })) {
      all.push([response.status, fromBytes(await response.bytes())]);
    }
    return all;
  }

  describe.skipIf(!hasCurl)("with curl", () => {
    it("keeps the connection alive", async () => {
      const { url, sockets } = await start();
      const { stdout } = await curl([`${url}/a`, `${url}/b`]);
      expect(stdout).toMatch(/"\/a".*\n.*"\/b"/);
      expect(sockets).toHaveLength(1);
    });

    it("takes a chunked upload after 100 Continue", async () => {
      const { url } = await start();
      const { stdout, stderr } = await curl(["-T", "-", "-H", "Expect: 100-continue", url], upload);
      expect(stderr).toContain("> Transfer-Encoding: chunked");
      expect(stderr).toContain("< HTTP/1.1 100 Continue");
      expect(JSON.parse(stdout)).toMatchObject(uploaded);
    });

    it.skipIf(!curlHasHttp2)("declines h2c, and goes on in HTTP/1.1", async () => {
      const { url, sockets } = await start();
      const { stdout, stderr } = await curl(["--http2", "-d", "abc", `${url}/a`, `${url}/b`]);
      expect(stderr).toContain("> Upgrade: h2c");
      expect(stdout).toMatch(/"\/a","length":3.*\n.*"\/b","length":3/);
      expect(sockets).toHaveLength(1);
    });
  });

  it("serves fetch: HEAD, and uploads of known and unknown length", async () => {
    const { url } = await start();
    const bodiless = await fetch(url, { method: "HEAD" });
    expect(Number(bodiless.headers.get("content-length"))).toBeGreaterThan(0);
    for (const body of [upload, new Blob([upload]).stream()]) {
      const response = await fetch(url, { method: "POST", body, duplex: "half" } as RequestInit);
      expect(await response.json()).toMatchObject(uploaded);
    }
  });

  it("serves http.request: Expect, chunks and trailers, twice on one connection", async () => {
    const { url, sockets } = await start();
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    for (const sum of ["1", "2"]) {
      const headers = { Expect: "100-continue" };
      const request = http.request(url, { method: "PUT", agent, headers });
      await once(request, "continue");
      request.write(upload);
      request.addTrailers({ Sum: sum });
      const [response] = await once(request.end(), "response");
      expect(await json(response)).toMatchObject({ ...uploaded, trailers: [["Sum", sum]] });
    }
    expect(sockets).toHaveLength(1);
  });

  it("answers a pipeline in order after the client has finished sending", async () => {
    const socket = (await start()).dial().end(head("HEAD / HTTP/1.1", "Host: a") + get("/b"));
    expect(await answers(socket, ["HEAD", "GET"])).toEqual([
      [200, ""],
      [200, expect.stringContaining('"/b"')],
    ]);
  });

  it.each([
    [200, "GET", head("GET / HTTP/1.0", "Expect: 100-continue")],
    [400, "conflicting-framing", get("/", "Content-Length: 1", "Transfer-Encoding: chunked")],
    [400, "invalid-chunk", `${get("/", "Transfer-Encoding: chunked")}z\r\n`],
    [413, "body-too-large", get("/", "Content-Length: 11")],
    [417, "unknown-expectation", get("/", "Expect: more")],
    [431, "head-too-large", get("/", `Cookie: ${"c".repeat(200_000)}`)],
    [501, "no-tunnels", head("CONNECT a.test:443 HTTP/1.1", "Host: a.test:443")],
  ])("answers %i (%s) and closes", async (status, text, request) => {
    const socket = (await start({ limits: { totalBytes: 10 }, idleTimeout: 120_000 })).dial();
    socket.write(request + get("/unanswered"));
    expect(await answers(socket)).toEqual([[status, expect.stringContaining(text)]]);
  });

  it("stops reading while the client does not read, and then goes on", async () => {
    const { dial, sockets } = await start({ idleTimeout: 120_000 });
    const socket = dial().end(get(`/${"a".repeat(60_000)}`).repeat(400));
    await vi.waitUntil(() => sockets[0]?.isPaused() && sockets[0].writableLength > 0, 30_000);
    expect(sockets[0].writableLength).toBeLessThan(200_000);
    expect(await answers(socket)).toHaveLength(400);
  });

  it("closes an idle connection", async () => {
    const socket = (await start({ idleTimeout: 20 })).dial();
    expect(await answers(socket)).toEqual([]);
  });
});

it("the example listens when it is run directly", async () => {
  const child = spawn(process.execPath, ["docs/examples/http-server.js", "0"], {
    cwd: repositoryRoot,
  });
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, "data");
  const response = await fetch(`${String(line).trim().split(" ").at(-1)}menu`);
  expect(await response.json()).toMatchObject({ method: "GET", target: "/menu" });
});

describeEngines("HttpParser as a client", (engine) => {
  it("reads a pipeline of answers from Node's server", async () => {
    const server = http.createServer(({ url }, response) => {
      if (url === "/chunked") {
        response.writeEarlyHints({ link: "</a.css>; rel=preload" });
        response.write("one ");
        response.addTrailers({ Sum: "2" });
      }
      if (url === "/cached") response.statusCode = 304;
      if (url === "/sized") response.setHeader("Content-Length", 3);
      if (url === "/old") response.write("one ");
      response.end("two");
    });
    const socket = (await listen(server)).dial();
    const parser = new HttpParser("response", { engine });
    for (const line of [
      "GET /chunked",
      "HEAD /sized",
      "GET /cached",
      "GET /sized",
      "GET /old 1.0",
    ]) {
      const [method, target, version] = line.split(" ");
      parser.expect(method);
      socket.write(formatRequest({ method, target, version, headers: { Host: "a" } }));
    }

    const seen = [];
    const drain = () => {
      for (let event = parser.next(); event; event = parser.next()) {
        if (event.type === "head") seen.push([event.head.status, event.framing, ""]);
        if (event.type === "data") seen.at(-1)[2] += fromBytes(event.data);
        if (event.type === "end") seen.at(-1).push([...event.trailers]);
      }
    };
    for await (const chunk of socket) {
      parser.write(chunk);
      drain();
    }
    parser.end();
    drain();
    expect(seen).toEqual([
      [103, "none", "", []],
      [200, "chunked", "one two", [["Sum", "2"]]],
      [200, "none", "", []],
      [304, "none", "", []],
      [200, { length: 3 }, "two", []],
      [200, "close", "one two", []],
    ]);
  });
});
