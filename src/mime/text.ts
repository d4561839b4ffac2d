import { keepsAscii as charsetKeepsAscii } from "../charset/ascii";
import { decodeText, isUsableLabel, knownLabel } from "../charset/decode";
import { decodeChunks } from "../charset/decode-chunks";
import { type Decoder, decoderFor } from "../charset/decoders";
import { isUtf7 } from "../charset/labels";
import { selectWorkspace } from "../engine/decoders/select";
import { decodeInWorkspace } from "../engine/decoders/text";
import { concatBytes, NO_BYTES } from "../syntax/bytes";
import type { BodyContext } from "./context";

/** Up to here, making a string directly beats calling a TextDecoder. */
const SHORT_BYTES = 48;
/** Past this, memory matters more than speed. */
const LONG_BYTES = 4_194_304;

function shortAscii(bytes: Uint8Array): string | undefined {
  if (bytes.length > SHORT_BYTES) return undefined;
  const codes = new Array<number>(bytes.length);
  for (let at = 0; at < codes.length; at++) {
    if (bytes[at] > 0x7f) return undefined;
    codes[at] = bytes[at];
  }
  return String.fromCharCode.apply(null, codes);
}

/** Whether ASCII bytes in that charset are the same ASCII as text. */
export function keepsAscii(label: string | undefined, context: BodyContext): boolean {
  if (label === undefined) return true;
  return !context.hasUserDecoder && /^(utf-8|us-ascii|iso-8859-1)$/i.test(label);
}

/** What `decodeText` gives with no user's decoder, if the engine's kernels can tell. */
function decodeByEngine(
  bytes: Uint8Array,
  label: string | undefined,
  { policy, charsets, wantsLf }: BodyContext,
): string | undefined {
  const known = knownLabel(label);
  const decoder = decoderFor(known ?? "utf-8") as Decoder;
  if (!charsetKeepsAscii(decoder)) return undefined;
  const ascii = shortAscii(bytes);
  if (ascii !== undefined) return ascii;
  const workspace = selectWorkspace(policy.scanner.name);
  let text = decodeInWorkspace(workspace, bytes, decoder, wantsLf);
  // With a Buffer, only bytes that are not UTF-8 have failed.
  if (text === undefined && known === undefined && workspace.nodeBuffer) {
    const fallback = decoderFor(knownLabel(charsets.fallback) ?? "windows-1252") as Decoder;
    if (fallback.table) text = decodeInWorkspace(workspace, bytes, fallback, wantsLf);
  }
  return bytes[0] === 0xef && text?.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function decodeContent(
  chunks: Uint8Array[],
  label: string | undefined,
  context: BodyContext,
): string {
  let length = 0;
  for (const chunk of chunks) length += chunk.length;
  if (length > LONG_BYTES && !context.hasUserDecoder) {
    const isBanned = !context.profile.allowsUtf7 && isUsableLabel(label) && isUtf7(label);
    return decodeChunks(chunks, isBanned ? undefined : label, context.charsets.fallback);
  }
  const bytes = chunks.length > 1 ? concatBytes(chunks) : (chunks[0] ?? NO_BYTES);
  let text = label === undefined ? shortAscii(bytes) : undefined;
  if (!context.hasUserDecoder) text ??= decodeByEngine(bytes, label, context);
  return text ?? decodeText(bytes, label, context.charsets);
}

/** As `decodeContent`, but a leading U+FEFF is part of what was typed. */
export function decodeFieldValue(
  chunks: Uint8Array[],
  label: string | undefined,
  context: BodyContext,
): string {
  if (chunks[0]?.[0] !== 0xef) return decodeContent(chunks, label, context);
  const start = concatBytes(chunks.slice(0, 3).map((chunk) => chunk.subarray(0, 3))).subarray(0, 3);
  const hasMark = start[1] === 0xbb && start[2] === 0xbf;
  const text = decodeContent(chunks, label, context);
  return hasMark && decodeContent([start], label, context) === "" ? `\ufeff${text}` : text;
}
