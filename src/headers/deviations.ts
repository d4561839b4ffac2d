import type { Leniency, ParseWarning } from "../syntax/leniency";
import { type ErrorCode, ParseError } from "../syntax/parse-error";
import { type Policy, tolerates } from "./policy";

export const NO_WARNINGS: readonly ParseWarning[] = /* @__PURE__ */ Object.freeze([]);

/** Turns the deviations of one head or body into errors or warnings. */
export class Deviations {
  warnings: readonly ParseWarning[];
  /** The line being read, counted from 1 in its head. 0 where lines mean nothing. */
  line = 0;
  readonly #policy: Policy;

  constructor(policy: Policy, warnings: readonly ParseWarning[] = NO_WARNINGS) {
    this.#policy = policy;
    this.warnings = warnings;
  }

  tolerates(code: Leniency): boolean {
    return tolerates(this.#policy, code);
  }

  /** Throws unless `code` is tolerated. Otherwise warns, the first time. */
  report(code: Leniency, offset: number, problem: string): void {
    if (!this.tolerates(code)) {
      throw this.error(code, offset, problem, ` To accept it, pass lenient: ["${code}"].`);
    }
    if (this.warnings.some((warning) => warning.code === code)) return;
    const warning = { code, offset };
    this.warnings = [...this.warnings, warning];
    this.#policy.onWarning?.(warning);
  }

  /** The error for a fault that no leniency accepts. */
  error(code: ErrorCode, offset: number, problem: string, advice = ""): ParseError {
    const where = this.line > 0 ? `on line ${this.line} (byte ${offset})` : `at byte ${offset}`;
    return new ParseError(code, `${problem}, ${where}.${advice}`, offset, undefined, problem);
  }
}
