/** The bytes of base64 digits without padding. A last digit that makes no byte is dropped. */
export function decodeBase64(digits: string): string {
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}

/** Replaces each match of `escapes`, a sign and two hexadecimal digits, by its byte. */
export function unescapeHex(text: string, escapes: RegExp): string {
  return text.replace(escapes, (match) => String.fromCharCode(Number(`0x${match.slice(1)}`)));
}

/** Replaces each `%XX` by its byte. Any other percent sign stays. */
export function unescapePercents(text: string): string {
  return unescapeHex(text, /%[\da-f]{2}/gi);
}

/** Writes each byte that `unsafe` matches as `sign` and two hexadecimal digits. */
export function escapeHex(bytes: string, unsafe: RegExp, sign: string): string {
  return bytes.replace(
    unsafe,
    (byte) => sign + byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0"),
  );
}
