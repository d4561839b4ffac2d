import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { repositoryRoot } from "../support/node";

it("indexes every message of a mailbox in order, and reports one that fails", () => {
  const folder = mkdtempSync(join(tmpdir(), "headwire-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  let mailbox = "";
  const expected = Array.from({ length: 400 }, (_, index) => {
    const offset = mailbox.length;
    const fields = index === 7 ? "A: b\n".repeat(3000) : `Subject: ${index}\n`;
    mailbox += `From - Mon Jul 01 10:00:00 2024\n${fields}\n${"From me\n".repeat(1500)}\n`;
    if (index === 7) return { offset, error: "too-many-fields" };
    return { offset, subject: `${index}`, attachments: 0 };
  });
  const path = join(folder, "mbox");
  writeFileSync(path, mailbox);

  const options = { cwd: repositoryRoot, encoding: "utf8", timeout: 30_000 };
  const output = execFileSync(
    process.execPath,
    ["docs/examples/index-mbox.js", path, "3"],
    options,
  );
  expect(
    output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(expected);
}, 30_000);
