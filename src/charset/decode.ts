import { fromByteString, toByteString } from "../syntax/bytes";
import { isAscii, isByteString } from "../syntax/text";

/** Bytes 0x80 to 0x9F of windows-1252, which Node 20 decodes wrongly. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-8 if the bytes are valid as such, else windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return toByteString(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  }
}

/** The text of a field value. A string with a character above 0xFF is text already. */
export function decodeValue(value: string): string {
  return isAscii(value) || !isByteString(value) ? value : decodeText(fromByteString(value));
}
