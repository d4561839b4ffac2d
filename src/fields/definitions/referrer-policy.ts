// Referrer Policy §4.1 and §8.1:
//
//     Referrer-Policy = 1#( policy-token / 1*( ALPHA / "-" ) )

import type { Cursor } from "../../syntax/cursor";
import { type Field, fieldFromGrammar } from "../core/field";
import { cannotWrite, writeList } from "../core/write";

const POLICIES = [
  "no-referrer",
  "no-referrer-when-downgrade",
  "origin",
  "origin-when-cross-origin",
  "same-origin",
  "strict-origin",
  "strict-origin-when-cross-origin",
  "unsafe-url",
] as const;

/** The meaning of a Referrer-Policy. */
export type ReferrerPolicy = (typeof POLICIES)[number];

function isPolicy(name: string): name is ReferrerPolicy {
  return POLICIES.includes(name as ReferrerPolicy);
}

function readPolicyName(cursor: Cursor): string {
  const name = cursor.lowerToken("a policy");
  return /[^a-z-]/.test(name) ? cursor.fail("a policy of letters and dashes") : name;
}

function writePolicy(name: string): string {
  return isPolicy(name) ? name : cannotWrite(name, `one of ${POLICIES.join(", ")}`);
}

/**
 * Referrer-Policy: how much of a page's URL its requests reveal. Of a list, the last known policy
 * counts, and those before it serve older browsers. `format` takes such a list too.
 */
export const referrerPolicy: Field<
  ReferrerPolicy,
  ReferrerPolicy,
  ReferrerPolicy | readonly ReferrerPolicy[]
> = /* @__PURE__ */ fieldFromGrammar({
  name: "Referrer-Policy",
  repeats: "join",
  neverMime: true,
  parse: (cursor) =>
    cursor.list(readPolicyName).filter(isPolicy).pop() ?? cursor.fail("a known policy"),
  format: (policies) => writeList([policies].flat(), writePolicy),
});
