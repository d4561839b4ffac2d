// Which parts are a message's bodies: RFC 8621 §4.1.4. Its two lists of parts to show mix types, and
// here each keeps its own type alone. What that leaves out of both is an attachment.

import type { Entity } from "../mime/parser/entity";

/** A body of either kind, or an attachment that is or is not meant to be shown in the body. */
export type Role = "text" | "html" | "inline" | "attachment";

/** Gives roles to the parts of one multipart, in order. With no arguments, to a message itself. */
export class BodyChoice {
  private readonly type: string;
  private readonly isInAlternative: boolean;
  private count = 0;
  /** Within an alternative, the first body of a branch settles which kind the branch has. */
  private kind: "text" | "html" | undefined;

  constructor(type = "multipart/mixed", outer?: BodyChoice) {
    this.type = type;
    this.isInAlternative = type === "multipart/alternative" || outer?.isInAlternative === true;
    this.kind = outer?.kind;
  }

  /** The choice within a multipart that comes next. */
  enter({ type }: Entity): BodyChoice {
    this.count++;
    return new BodyChoice(type, this);
  }

  roleOf({ type, disposition, filename }: Entity): Role {
    const isFirst = this.count++ === 0;
    if (disposition === "attachment") return "attachment";
    const isRelated = this.type === "multipart/related";
    const kind = type === "text/plain" ? "text" : type === "text/html" ? "html" : undefined;
    if (kind === undefined || !(isFirst || !(isRelated || filename))) {
      const isShown = disposition === "inline" || isRelated || /^(image|audio|video)\//.test(type);
      return isShown ? "inline" : "attachment";
    }
    if (this.isInAlternative && this.type !== "multipart/alternative") this.kind ??= kind;
    return (this.kind ?? kind) === kind ? kind : "inline";
  }
}
