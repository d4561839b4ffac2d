// The table of fields in docs/fields.md. Tests, the fuzzer and the growth checks start from its examples.

import { readFileSync } from "node:fs";

const page = readFileSync(new URL("../../docs/fields.md", import.meta.url), "utf8");

/** `name` is the export, `shown` the source of what `value` parses to, and `repeats` the rule. */
export const FIELD_TABLE = [...page.matchAll(/^\| `(\w+)` \| `(.+)` \| `(.+)` \| (\w+) \|$/gm)].map(
  ([, name, value, shown, repeats]) => ({ name, value, shown, repeats }),
);
