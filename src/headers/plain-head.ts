// The fast path: a whole head with nothing to check costs one scan and one string.

import {
  BARE_LF,
  COMPLETE,
  CONTROL,
  FOLDED,
  HEAD_WINDOW_BYTES,
  IRREGULAR,
  REPORT_COUNT,
  REPORT_END,
  WINDOW,
} from "../../assembly/layout";
import { Deviations } from "./deviations";
import type { Block, HeadSyntax } from "./head-syntax";
import { mapOfStore } from "./header-map";
import { IndexedFields } from "./indexed-fields";
import { type Policy, tolerates } from "./policy";

/** Most heads fit, and copying a whole window would cost more than parsing them. */
export const FIRST_WINDOW_BYTES = 4096;

/** The flags that the index cannot stand for, or that may be errors. */
function flagsToCheck(policy: Policy): number {
  const bareLf = tolerates(policy, "bare-lf") ? 0 : BARE_LF;
  return CONTROL | IRREGULAR | bareLf | (policy.dialect === "http" ? FOLDED : 0);
}

function warnOfBareLf(head: Block, fields: IndexedFields, policy: Policy, offset: number): void {
  // The search starts a byte early, so that it can find an empty first line.
  const at = fields.text.slice(fields.origin - 1).search(/[^\r]\n/);
  const deviations = new Deviations(policy);
  deviations.report("bare-lf", offset + at, "");
  head.warnings = deviations.warnings;
}

/**
 * The head in `length` loaded bytes at `position`, which is at `offset` in the whole input. Null if
 * more bytes may complete it. Undefined if it is irregular or large: a HeadReader must read it.
 */
export function scanPlainHead<Head extends Block>(
  syntax: HeadSyntax<Head>,
  policy: Policy,
  position: number,
  length: number,
  offset: number,
): Head | null | undefined {
  const { scanner, limits } = policy;
  const { words } = scanner;
  const scanned = Math.min(length, limits.headBytes, HEAD_WINDOW_BYTES);
  const flags = scanner.scanHead(position, position + scanned, syntax.scan);
  if (flags !== COMPLETE) {
    // A start line that the window cuts is irregular too, so only a longer one tells.
    if (!(flags & COMPLETE)) return scanned === length ? null : undefined;
    if (flags & flagsToCheck(policy)) return undefined;
  }
  if (words[REPORT_COUNT] > limits.headFields) return undefined;

  const fields = new IndexedFields(policy.dialect, scanner, position, flags);
  const bodyOffset = offset + words[REPORT_END];
  const head = syntax.fromScan(fields.text, fields.origin, words, mapOfStore(fields), bodyOffset);
  if (flags & BARE_LF) warnOfBareLf(head, fields, policy, offset);
  return head;
}

/** As `scanPlainHead`, for `length` bytes from `input[from]` that are not loaded yet. */
export function readPlainHead<Head extends Block>(
  syntax: HeadSyntax<Head>,
  policy: Policy,
  input: Uint8Array,
  from: number,
  length: number,
  offset: number,
): Head | null | undefined {
  for (let most = FIRST_WINDOW_BYTES; ; most = HEAD_WINDOW_BYTES) {
    const loaded = Math.min(length, most);
    policy.scanner.load(input, from, loaded);
    const head = scanPlainHead(syntax, policy, WINDOW, loaded, offset);
    if (head !== null || loaded === length || most === HEAD_WINDOW_BYTES) return head;
  }
}
