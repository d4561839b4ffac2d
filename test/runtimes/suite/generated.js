// suite.test.ts bundles this file, since it imports from outside the folder.

import * as http from "headwire";
import { parseMessage } from "headwire/mail";
import { HEAD_KINDS, headTrials } from "../../support/head-trials.js";

const COUNT = 300;

const sortKeys = (_key, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
const asJson = (value) => JSON.stringify(value, sortKeys);

async function compare(kind, engine) {
  let heads = 0;
  const trials = headTrials({ ...http, parseMessage }, { kind, engine, seed: 1, count: COUNT });
  for await (const trial of trials) {
    if (asJson(trial.actual) !== asJson(trial.expected)) return trial;
    if (trial.way === "whole") heads++;
  }
  return heads;
}

export const generated = Object.fromEntries(
  HEAD_KINDS.map((kind) => [
    `a generated ${kind} reads as the naive reader says, on the default and the js engine`,
    {
      run: async () => [await compare(kind, undefined), await compare(kind, "js")],
      expected: [COUNT, COUNT],
    },
  ]),
);
