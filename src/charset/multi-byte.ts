// Node's decoders for these encodings swap three ASCII controls, and after a bad byte they resume
// elsewhere than the Encoding standard says, which can swallow a quote or a bracket.

import { fromByteString, toByteString } from "../syntax/bytes";

/** The bytes of one character other than ASCII, valid or not. */
const CHARACTERS: Record<string, RegExp> = {
  big5: /[\x81-\xfe].|[\x80-\xff]/gs,
  "euc-kr": /[\x81-\xfe].|[\x80-\xff]/gs,
  "euc-jp": /\x8f[\xa1-\xfe].|[\x8e\x8f\xa1-\xfe].|[\x80-\xff]/gs,
  shift_jis: /[\x81-\x9f\xe0-\xfc].|[\x81-\xff]/gs,
};

/** Decodes with `native`, and again by character if the result shows one of those faults. */
export function multiByteDecoder(native: TextDecoder): (bytes: Uint8Array) => string {
  const character = CHARACTERS[native.encoding];
  return (bytes) => {
    const text = native.decode(bytes);
    if (!character || !/[^\t-\r -~\xa0-\uf8f7\uf900-\ufffc]/.test(text)) return text;
    return toByteString(bytes).replace(character, (char) => {
      const decoded = native.decode(fromByteString(char));
      const isValid = !/[\x80-\x9f\uf8f8\ufffd]/.test(decoded);
      // An ASCII byte is never part of an error.
      return isValid ? decoded : `\ufffd${char.replace(/[\x80-\xff]/g, "")}`;
    });
  };
}
