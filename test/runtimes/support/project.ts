import { cpSync, mkdtempSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { inject } from "vitest";
import { run } from "./run";

declare module "vitest" {
  interface ProvidedContext {
    /** A folder that is removed after the run. */
    scratch: string;
    /** The packed package. */
    tarball: string;
    /** A project that has installed the tarball, and nothing else. */
    project: string;
  }
}

/** Makes an empty project inside `parent`, and installs a tarball or a git URL into it. */
export async function installInEmptyProject(parent: string, source: string): Promise<string> {
  const project = mkdtempSync(join(parent, "project-"));
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  await run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source], project);
  return project;
}

/** Copies a file or a folder to where "headwire" is the installed tarball. Gives the copy's path. */
export function copyIntoProject(path: string, project: string = inject("project")): string {
  const copy = join(mkdtempSync(join(project, "copy-")), basename(path));
  cpSync(path, copy, { recursive: true });
  return copy;
}
