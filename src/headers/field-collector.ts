// The one policy for field lines that the scanner flagged.

import { FTEXT, indexOfControl, isBlank, skipClass, TOKEN } from "../syntax/byte-classes";
import type { Dialect } from "../syntax/dialect";
import { limitError } from "../syntax/limits";
import { excerpt, trimBlanks } from "../syntax/text";
import type { Deviations } from "./deviations";
import type { FieldLine } from "./field-store";
import { ListedFields } from "./listed-fields";
import type { Policy } from "./policy";

/** Unfolds by RFC 9112 §5.2 or RFC 5322 §2.2.3. NUL and CR become spaces: RFC 9110 §5.5. */
function valueOfRaw(raw: string, dialect: Dialect): string {
  const folded = raw.slice(raw.indexOf(":") + 1).replace(/\0|\r(?!\n)/g, " ");
  // In blocks, since one pass would hold an object for every fold at once.
  const unfold = (block: string): string => block.split(/[\r\n]+/).join("");
  if (dialect === "mime") return trimBlanks(folded.replace(/.{1,4096}/gs, unfold));
  return folded
    .split(/\r?\n/)
    .map((piece) => trimBlanks(piece))
    .filter((piece) => piece !== "")
    .join(" ");
}

/** Checks the field lines of one head, in order, and collects them. */
export class FieldCollector {
  readonly #policy: Policy;
  readonly #deviations: Deviations;
  readonly #headOffset: number;
  readonly #lines: FieldLine[] = [];
  /** Lines whose value is worked out at the end, once no line can continue them. */
  readonly #unsettled = new Set<FieldLine>();
  /** More of the last line. Added one by one, short lines would take many times their size. */
  readonly #additions: string[] = [];
  #fieldCount = 0;

  constructor(policy: Policy, deviations: Deviations, headOffset: number) {
    this.#headOffset = headOffset;
    this.#policy = policy;
    this.#deviations = deviations;
  }

  /** Adds a field that needs no checking. */
  addField(line: FieldLine, offset: number): void {
    const { limits } = this.#policy;
    if (++this.#fieldCount > limits.headFields) {
      throw limitError(limits, "headFields", "The head", offset, this.#deviations.line);
    }
    line.start = offset - this.#headOffset;
    this.#flush();
    this.#lines.push(line);
  }

  /** Checks a line: `content` is `raw` without its line end. False: the body starts with it. */
  addLine(content: string, raw: string, offset: number): boolean {
    const previous = this.#lines.at(-1);
    if (previous && isBlank(content.charCodeAt(0))) {
      this.#continue(previous, content, raw, offset);
      return true;
    }
    const colon = content.indexOf(":");
    if (colon < 0) {
      this.#deviations.report("missing-colon", offset, "A line has no colon, so it is no field");
      if (this.#policy.dialect === "mime" && !this.#policy.skipsStrayLines) return false;
    }
    const name = colon < 0 ? "" : this.#name(content, colon, offset);
    if (name !== "") {
      const line = { name, value: "", raw, start: 0 };
      this.addField(line, offset);
      this.#checkValue(line, content, colon + 1, offset);
    } else if (previous?.name === "") {
      this.#extend(raw);
    } else {
      this.#flush();
      this.#lines.push({ name, value: "", raw });
    }
    return true;
  }

  finish(): ListedFields {
    const { dialect } = this.#policy;
    this.#flush();
    for (const line of this.#unsettled) line.value = valueOfRaw(line.raw, dialect);
    return new ListedFields(dialect, this.#lines);
  }

  #extend(raw: string): void {
    if (this.#additions.push(raw) > 1000) this.#flush();
  }

  #flush(): void {
    if (this.#additions.length > 0)
      (this.#lines.at(-1) as FieldLine).raw += this.#additions.splice(0).join("");
  }

  #continue(line: FieldLine, content: string, raw: string, offset: number): void {
    if (this.#policy.dialect === "http") {
      const problem = "A line starts with a space, which folds it into the line before";
      this.#deviations.report("obs-fold", offset, problem);
    }
    this.#extend(raw);
    if (line.name !== "") this.#checkValue(line, content, 0, offset);
  }

  #name(content: string, colon: number, offset: number): string {
    let end = colon;
    while (end > 0 && isBlank(content.charCodeAt(end - 1))) end--;
    const name = content.slice(0, end);
    const valid = skipClass(name, this.#policy.dialect === "http" ? TOKEN : FTEXT);
    if (end === 0) {
      this.#deviations.report("invalid-name", offset, "A field has no name");
    } else if (valid < end) {
      const problem = `The field name ${excerpt(name)} may not hold ${excerpt(name[valid])}`;
      this.#deviations.report("invalid-name", offset + valid, problem);
    }
    if (end > 0 && end < colon) {
      const problem = `The field name ${excerpt(name)} has a space before its colon`;
      this.#deviations.report("space-before-colon", offset + end, problem);
    }
    return name;
  }

  #checkValue(line: FieldLine, content: string, from: number, offset: number): void {
    this.#unsettled.add(line);
    const control = indexOfControl(content, from);
    if (control < 0) return;
    const problem = `The value of ${excerpt(line.name)} holds the control byte ${excerpt(content[control])}`;
    this.#deviations.report("invalid-value", offset + control, problem);
  }
}
