import type { Entity } from "../mime/parser/entity";
import { MboxSplitter } from "./mbox-splitter";

/** Takes a message's epilogue in pieces, and reports the first envelope there: it starts lost mail. */
export function watchForEnvelope(message: Entity): (bytes: Uint8Array, offset: number) => void {
  let splitter: MboxSplitter | undefined = new MboxSplitter(message.context.policy.scanner);
  let start: number | undefined;
  return (bytes, offset) => {
    start ??= offset;
    splitter?.write(bytes);
    for (let event = splitter?.next(); event !== undefined; event = splitter?.next()) {
      if (event === "end" || ArrayBuffer.isView(event) || event.envelope === "") continue;
      splitter = undefined;
      const problem = "This is a mailbox, which readMbox splits. Another message starts";
      message.report("data-after-close", start + event.offset, problem);
    }
  };
}
