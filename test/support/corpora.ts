import { readFileSync } from "node:fs";

const corpora = new URL("../../../shared/corpora/", import.meta.url);

/** Reads a JSON file of the corpora, which lie beside the repository in ../shared/corpora. */
export function readCorpusJson<T>(path: string): T {
  return JSON.parse(readFileSync(new URL(path, corpora), "utf8"));
}

/** Reads a file of the corpora as it is. */
export function readCorpusBytes(path: string): Buffer {
  return readFileSync(new URL(path, corpora));
}
