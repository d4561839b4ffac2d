import { respell } from "./labels";
import { singleByteDecoder } from "./single-byte";
import { decodeUtf7 } from "./utf7";

/** A TextDecoder, or a stand-in for one. */
export interface Decoder {
  encoding?: string;
  decode(bytes: Uint8Array): string;
}

/** Labels come from the input, so the cache is bounded. */
const MOST_LABELS = 64;
const decoders: Map<string, Decoder | undefined> = /* @__PURE__ */ new Map();

/** A byte order mark overrides the label's order, RFC 2781 §4.3. */
function decodeUtf16(bytes: Uint8Array, encoding: string): string {
  const marked = { 65279: "utf-16be", 65534: "utf-16le" }[bytes[0] * 256 + bytes[1]];
  return new TextDecoder(marked ?? encoding).decode(bytes);
}

function createDecoder(label: string): Decoder | undefined {
  if (label === "utf-7") return { decode: decodeUtf7 };
  if (label === "iso-8859-16" || label === "x-user-defined") return singleByteDecoder(label);
  try {
    const native = new TextDecoder(label, { ignoreBOM: true });
    const { encoding } = native;
    // The standard decodes gbk as gb18030, and Node does not.
    if (encoding === "gbk") return createDecoder("gb18030");
    if (/^utf-16/.test(encoding)) return { decode: (bytes) => decodeUtf16(bytes, encoding) };
    // Chromium carries this encoding's state from one call into the next.
    if (encoding === "iso-2022-jp") {
      return { decode: (bytes) => new TextDecoder(encoding).decode(bytes) };
    }
    const isMultiByte = /utf|gb|big|euc|j/.test(encoding);
    return isMultiByte ? native : singleByteDecoder(encoding, native);
  } catch {
    return undefined;
  }
}

/** The decoder for a trimmed, lower-case label. Undefined if the label is unknown. */
export function decoderFor(label: string): Decoder | undefined {
  if (!decoders.has(label)) {
    if (decoders.size === MOST_LABELS) decoders.clear();
    decoders.set(label, createDecoder(label) ?? createDecoder(respell(label)));
  }
  return decoders.get(label);
}
