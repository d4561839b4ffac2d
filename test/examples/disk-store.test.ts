import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { repositoryRoot } from "../support/node";

const UPLOAD = `
  import { readForm } from "headwire/multipart";
  import { diskStore } from "headwire/node";
  const sent = new FormData();
  sent.append("small", new Blob(["whole"]));
  sent.append("large", new Blob([new Uint8Array(1_000_000)]));
  const disk = diskStore(process.env.FOLDER);
  let saved = 0;
  const store = { ...disk, save: (part) => disk.save(part).then((path) => (saved++, path)) };
  const { code, status } = await readForm(new Response(sent), { store }).catch((error) => error);
  console.log(JSON.stringify({ code, status, saved }));`;

it.skipIf(process.platform === "win32")("leaves no file when a write fails midway", () => {
  const folder = mkdtempSync(join(tmpdir(), "headwire-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // The limit on a file's size is in blocks of 512 or 1024 bytes.
  const command = 'ulimit -f 100 && exec "$0" --input-type=module';
  const { stdout, stderr } = spawnSync("sh", ["-c", command, process.execPath], {
    cwd: repositoryRoot,
    env: { ...process.env, FOLDER: folder },
    input: UPLOAD,
    encoding: "utf8",
    timeout: 30_000,
  });
  expect(stdout.trim(), stderr).toBe('{"code":"EFBIG","saved":1}');
  expect(readdirSync(folder)).toEqual([]);
});
