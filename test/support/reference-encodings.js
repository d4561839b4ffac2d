// Naive decoders of whole byte strings. Each gives the content and the offset of the first damage.

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export function referenceBase64(text) {
  const faults = [text.search(/[^A-Za-z0-9+/= \t\r\n]/)];
  let content = "";
  let end = -1;
  for (const run of text.split("=")) {
    end += run.length + 1;
    const values = [...run].map((char) => ALPHABET.indexOf(char)).filter((value) => value >= 0);
    if (values.length % 4 === 1) faults.push(end);
    const bits = values.map((value) => value.toString(2).padStart(6, "0")).join("");
    for (const byte of bits.match(/.{8}/g) ?? []) {
      content += String.fromCharCode(Number.parseInt(byte, 2));
    }
  }
  return { content, damage: faults.filter((at) => at >= 0).sort((a, b) => a - b)[0] };
}

/** For text with no run of blanks as long as a line may be. */
export function referenceQuotedPrintable(text) {
  let damage;
  const content = text.replace(
    /=([\da-f]{2})|=[ \t]*(?:\r?\n|$)|[ \t]+(?=\r?\n|$)|=/gi,
    (match, hex, at) => {
      if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
      if (match !== "=" || at === text.length - 1) return "";
      damage ??= at;
      return match;
    },
  );
  return { content, damage };
}
