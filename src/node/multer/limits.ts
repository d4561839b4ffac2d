import type { Limits } from "./types";

export type ResolvedLimits = Record<Exclude<keyof Limits, "headerPairs">, number>;

export function resolveLimits(given: Limits | undefined): ResolvedLimits {
  const limits: Limits = (typeof given === "object" && given) || {};
  for (const [name, value] of Object.entries(limits)) {
    if (value === undefined || value === null || value === Infinity) continue;
    if (!Number.isInteger(value) || value < 0) {
      throw new TypeError(`Expected limits.${name} to be a non-negative integer or Infinity`);
    }
  }
  return {
    fieldNameSize: limits.fieldNameSize ?? Infinity,
    fieldSize: limits.fieldSize ?? 1_048_576,
    fields: limits.fields ?? Infinity,
    fileSize: limits.fileSize ?? Infinity,
    files: limits.files ?? Infinity,
    parts: limits.parts ?? Infinity,
    fieldNestingDepth: limits.fieldNestingDepth ?? Infinity,
    fieldArrayIndexLimit: limits.fieldArrayIndexLimit ?? Infinity,
  };
}
