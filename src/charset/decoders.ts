import { respell } from "./labels";
import { multiByteDecoder } from "./multi-byte";
import { singleByteDecoder } from "./single-byte";
import { utf7Decoder } from "./utf7";

type Decoder = (bytes: Uint8Array) => string;

/** Labels come from the input, so the cache is bounded. */
const MOST_LABELS = 64;
const LONGEST_LABEL = 40;
const decoders: Map<string, Decoder | undefined> = /* @__PURE__ */ new Map();

/** Reads the byte order from a mark if there is one, RFC 2781 §4.3. */
function utf16Decoder(unmarked: TextDecoder): Decoder {
  return (bytes) => {
    const mark = (bytes[0] << 8) | bytes[1];
    const order = mark === 0xfeff ? "be" : mark === 0xfffe && "le";
    return order ? new TextDecoder(`utf-16${order}`).decode(bytes) : unmarked.decode(bytes);
  };
}

function createDecoder(label: string): Decoder | undefined {
  if (label === "utf-7") return utf7Decoder();
  if (label === "iso-8859-16") return singleByteDecoder(label, (byte) => byte);
  if (label === "x-user-defined") return singleByteDecoder(label, (byte) => 0xf700 + byte);
  let native: TextDecoder;
  try {
    native = new TextDecoder(label, { ignoreBOM: true });
  } catch {
    return undefined;
  }
  const { encoding } = native;
  // The standard decodes gbk as gb18030, and Node does not.
  if (encoding === "gbk") return createDecoder("gb18030");
  if (/^utf-16/.test(encoding)) return utf16Decoder(native);
  if (/^(utf|gb|big|euc|shift)|jp/.test(encoding)) return multiByteDecoder(native);
  return singleByteDecoder(encoding, (byte) => native.decode(Uint8Array.of(byte)).charCodeAt(0));
}

/** The decoder for a trimmed, lower-case label. Undefined if the label is unknown. */
export function decoderFor(label: string): Decoder | undefined {
  if (label.length <= LONGEST_LABEL && !decoders.has(label)) {
    if (decoders.size === MOST_LABELS) decoders.clear();
    decoders.set(label, createDecoder(label) ?? createDecoder(respell(label)));
  }
  return decoders.get(label);
}
