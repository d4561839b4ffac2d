// Tries one mutant after another in a warm process, and tells run.js the verdict on each.

import { once } from "node:events";
import { compileFunction } from "node:vm";
import { collectTests } from "./suite.js";
import { createSwitches } from "./switches.js";

const [{ code, mutants, queue, budget, survey: knownSurvey }] = await once(process, "message");
const bundle = compileFunction(code, ["require", "$mutant", "$describe"]);
const switches = createSwitches(mutants.length);
const tell = (message) => new Promise((resolve) => process.send(message, resolve));

let hasStrayError = false;
for (const event of ["unhandledRejection", "uncaughtException"]) {
  process.on(event, () => (hasStrayError = true));
}
process.on("disconnect", () => process.exit());

/** Runs `test` with a mutant on, or with none for -1. `usual` is its cost without one. */
async function passes(test, id, usual) {
  Object.assign(switches, { active: id, turns: 0, mostTurns: usual.turns * 20 + 1e6 });
  hasStrayError = false;
  let timer;
  const late = new Promise((_, reject) => (timer = setTimeout(reject, usual.ms * 10 + 500)));
  try {
    await Promise.race([test.run(), late]);
    return !hasStrayError && switches.turns <= switches.mostTurns;
  } catch {
    return false;
  } finally {
    clearTimeout(timer);
  }
}

function load(id) {
  Object.assign(switches, { active: id, turns: 0, mostTurns: 1e7 });
  return collectTests(bundle, switches);
}

let tests = load(-1);
const reachedByLoading = switches.reached.slice();

/** The cost of each test and the mutants that it reaches, from the cheapest test on. */
async function surveyTests() {
  const survey = [];
  for (const [index, test] of tests.entries()) {
    switches.reached.fill(0);
    const start = performance.now();
    const hasPassed = await passes(test, -1, { turns: Infinity, ms: 6000 });
    const ms = performance.now() - start;
    if (hasPassed)
      survey.push({ index, ms, turns: switches.turns, reached: switches.reached.slice() });
    else console.error(`Left out, since it fails with no mutant: ${test.title}`);
  }
  return survey.sort((a, b) => a.ms - b.ms);
}

const survey = knownSurvey ?? (await surveyTests());
await tell({ survey });

/** The latest tests to kill. Neighbouring mutants tend to fall to the same one. */
let killers = [];

/** Rows of one table are much alike, so tables take turns. Killers and the mutant's folder go early. */
function inTurns(id, candidates) {
  const folder = mutants[id].file.replace(/^src(.*\/).*/, "test$1");
  const spent = new Map();
  const turns = candidates.map((usual) => {
    const { code, title } = tests[usual.index];
    spent.set(code, (spent.get(code) ?? 0) + usual.ms * (title.startsWith(folder) ? 1 : 10));
    return { usual, time: killers.includes(usual) ? usual.ms / 20 : spent.get(code) };
  });
  return turns.sort((a, b) => a.time - b.time).map(({ usual }) => usual);
}

async function tryTests(id, candidates, mutatedTests) {
  const end = performance.now() + budget;
  for (const usual of inTurns(id, candidates)) {
    if (performance.now() > end) return "undecided";
    if (await passes(mutatedTests[usual.index] ?? {}, id, usual)) continue;
    // An earlier mutant may have damaged shared state, so the test has to pass without this one.
    if (!(await passes(tests[usual.index], -1, usual))) {
      tests = load(-1);
      if (!(await passes(tests[usual.index], -1, usual))) continue;
      if (await passes(load(id)[usual.index] ?? {}, id, usual)) continue;
    }
    killers = [usual, ...killers.filter((other) => other !== usual)].slice(0, 6);
    return "killed";
  }
  return "survived";
}

async function judge(id) {
  if (!reachedByLoading[id]) {
    const reaching = survey.filter(({ reached }) => reached[id]);
    return reaching.length > 0 ? tryTests(id, reaching, tests) : "unreached";
  }
  let mutatedTests;
  try {
    mutatedTests = load(id);
  } catch {
    return "killed";
  }
  return tryTests(id, survey, mutatedTests);
}

for (const id of queue) await tell({ id, verdict: await judge(id) });
process.exit();
