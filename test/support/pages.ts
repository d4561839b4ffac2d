import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot } from "./node";

export const readPage = (page: string) => readFileSync(join(repositoryRoot, page), "utf8");

/** The README and every page of the manual, by their paths in the repository. */
export const pages = [
  "README.md",
  ...readdirSync(join(repositoryRoot, "docs"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".md") && !path.includes("node_modules"))
    .map((path) => join("docs", path)),
];
