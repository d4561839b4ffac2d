// A multipart's epilogue is dropped, so a sign that it holds more mail is reported.

import type { Entity } from "../mime/parser/entity";
import { toByteString } from "../syntax/bytes";
import { MboxSplitter } from "./mbox-splitter";

/** Takes an epilogue in pieces. */
type Watcher = (bytes: Uint8Array, offset: number) => void;

const PIECE_BYTES = 65_536;

/** Reports the first envelope, which starts another message. */
function watchForEnvelope(message: Entity): Watcher {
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

/** Reports the first delimiter. An attached message with the same boundary closes a multipart early. */
function watchForDelimiter(message: Entity): Watcher {
  let tail: string | undefined = "\n";
  return (bytes, offset) => {
    const line = `\n--${message.context.profile.boundaryOf(message)}`;
    for (let at = 0; at < bytes.length && tail !== undefined; at += PIECE_BYTES) {
      const text: string = tail + toByteString(bytes.subarray(at, at + PIECE_BYTES));
      const found = [`${line}\r`, `${line}\n`]
        .map((end) => text.indexOf(end))
        .filter((i) => i >= 0);
      const start = offset + at - tail.length + Math.min(...found) + 1;
      tail = found.length > 0 ? undefined : text.slice(-line.length);
      if (tail === undefined)
        message.report("data-after-close", start, "A part follows the close delimiter");
    }
  };
}

export function watchEpilogue(message: Entity, hasEnvelope: boolean): Watcher {
  const watchers = [watchForDelimiter(message)];
  if (hasEnvelope) watchers.push(watchForEnvelope(message));
  return (bytes, offset) => {
    for (const watch of watchers) watch(bytes, offset);
  };
}
