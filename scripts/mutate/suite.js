// Collects the bundled tests in place of Vitest's runner, so that any one can be run at any time.

import { createRequire } from "node:module";
import { format } from "node:util";
import * as fastCheck from "fast-check";
import { expect, vi } from "vitest";

const require = createRequire(import.meta.url);

// Shrinking a counterexample would take far longer than finding it.
const configureGlobal = (options) => fastCheck.configureGlobal({ ...options, endOnFailure: true });
const fc = { ...fastCheck.default, configureGlobal };

function withTables(define) {
  define.each = (rows) => (title, body) => {
    for (const row of rows) {
      const values = rows.every(Array.isArray) ? row : [row];
      const shown = values.slice(0, title.match(/%[sdij]/g)?.length ?? 0);
      define(format(title, ...shown).slice(0, 100), () => body(...values), String(body));
    }
  };
  define.skipIf = (isSkipped) => (isSkipped ? withTables(() => {}) : define);
  define.runIf = (isRun) => define.skipIf(!isRun);
  return define;
}

/** Evaluates the bundle, which gives every module fresh state, and returns its tests. */
export function collectTests(bundle, switches) {
  const tests = [];
  let block = { title: "", before: [], after: [] };
  const blocks = [block];

  const describe = withTables((title, body) => {
    block = { title, before: [], after: [] };
    blocks.push(block);
    body();
    blocks.pop();
    block = blocks.at(-1);
  });
  const it = withTables((title, body, code = String(body)) => {
    const around = [...blocks];
    async function run() {
      try {
        for (const hook of around.flatMap(({ before }) => before)) await hook();
        await body();
      } finally {
        for (const hook of around.flatMap(({ after }) => after).reverse()) await hook();
      }
    }
    tests.push({ title: [...around.map((each) => each.title), title].join(" ").trim(), code, run });
  });
  function beforeAll(hook) {
    let result;
    block.before.push(() => (result ??= Promise.resolve(hook())));
  }
  const beforeEach = (hook) => block.before.push(hook);
  const afterEach = (hook) => block.after.push(hook);
  const hooks = { beforeAll, beforeEach, afterEach, afterAll() {} };

  const modules = { vitest: { describe, it, test: it, expect, vi, ...hooks }, "fast-check": fc };
  bundle((name) => modules[name] ?? require(name), switches, describe);
  return tests;
}
