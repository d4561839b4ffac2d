import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export function save(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const corpusPath = (out, target) => join(out, "corpus", `${target}.json`);

export function loadCorpus(out, target) {
  const path = corpusPath(out, target);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : [];
}

export function saveCorpus(out, target, corpus) {
  save(corpusPath(out, target), JSON.stringify(corpus));
}

/** One file for each target and kind of failure. Gives its path. */
export function saveFinding(out, finding) {
  const hash = createHash("sha256").update(finding.kind).digest("hex").slice(0, 8);
  const path = join(out, "findings", `${finding.target}-${hash}.json`);
  save(path, `${JSON.stringify(finding, null, 2)}\n`);
  return path;
}
