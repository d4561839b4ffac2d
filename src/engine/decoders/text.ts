// Makes strings in a workspace. Only Node's `Buffer` can take them out of its memory as they are,
// so other runtimes use the test for ASCII alone, and leave the rest to their TextDecoder.

import { ASCII, INPUT, LATIN_1, OUTPUT } from "../../../assembly/decoders/layout";
import type { Decoder } from "../../charset/decoders";
import type { Workspace } from "./workspace";

let asciiDecoder: TextDecoder | undefined;

function asciiText({ nodeBuffer, memory }: Workspace, to: number): string {
  if (nodeBuffer) return nodeBuffer.latin1Slice(INPUT, to);
  asciiDecoder ??= new TextDecoder();
  return asciiDecoder.decode(memory.subarray(INPUT, to));
}

/**
 * The text of `bytes` in a charset that keeps ASCII, with any byte order mark. Undefined if they
 * are not valid in it, or if that takes the charset's own decoder.
 */
export function decodeInWorkspace(
  workspace: Workspace,
  bytes: Uint8Array,
  { encoding, table }: Decoder,
): string | undefined {
  const { kernels, memory, view, nodeBuffer } = workspace;
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    let to = INPUT + workspace.load(bytes, at);
    const range = kernels.byteRange(INPUT, to);
    if (range === ASCII) {
      text += asciiText(workspace, to);
    } else if (nodeBuffer === undefined) {
      return undefined;
    } else if (encoding === "utf-8") {
      // A character that the window cuts starts the next.
      to = kernels.utf8Run(INPUT, to, OUTPUT);
      if (to === INPUT) return undefined;
      text += nodeBuffer.ucs2Slice(OUTPUT, workspace.outputEnd);
    } else if (encoding === "windows-1252" && range === LATIN_1) {
      text += nodeBuffer.latin1Slice(INPUT, to);
    } else if (table) {
      let end = OUTPUT;
      for (let from = INPUT; from < to; from++, end += 2) {
        view.setUint16(end, table[memory[from]], true);
      }
      text += nodeBuffer.ucs2Slice(OUTPUT, end);
    } else {
      return undefined;
    }
    at += to - INPUT;
  }
  return text;
}
