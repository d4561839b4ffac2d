// The single-byte encodings, decoded by table since Node's TextDecoder has some wrong or not at all.

import { toByteString } from "../syntax/bytes";

/** The Encoding standard's characters from a byte on, where some runtime has others. */
const CORRECTIONS: Record<string, Record<number, string>> = {
  "iso-8859-16": {
    161: "ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ",
  },
  "koi8-u": { 174: "ў", 190: "Ў" },
  "windows-874": { 219: "\ufffd\ufffd\ufffd\ufffd", 252: "\ufffd\ufffd\ufffd\ufffd" },
  "windows-1252": { 128: "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ" },
  "windows-1253": { 170: "\ufffd" },
  "windows-1255": { 202: "\u05ba" },
};

/** `upperByte` gives the code of a byte above 0x7F, which the corrections override. */
export function singleByteDecoder(
  encoding: string,
  upperByte: (byte: number) => number,
): (bytes: Uint8Array) => string {
  const table = new Uint16Array(256).map((_, byte) => (byte < 0x80 ? byte : upperByte(byte)));
  for (const [first, chars] of Object.entries(CORRECTIONS[encoding] ?? {})) {
    for (let at = 0; at < chars.length; at++) table[+first + at] = chars.charCodeAt(at);
  }
  return (bytes) => {
    const codes = new Uint16Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) codes[at] = table[bytes[at]];
    // toByteString makes one character of each element, whatever its width.
    return toByteString(codes as unknown as Uint8Array);
  };
}
