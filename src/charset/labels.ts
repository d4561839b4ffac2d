// The spellings of charset labels that mail has and the Encoding standard lacks.

/** By code page number, or by name without punctuation. */
const ALIASES: Record<string, string> = {
  866: "ibm866",
  932: "sjis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
  euccn: "gbk",
  ksc56011987: "euc-kr",
  latin9: "l9",
  macroman: "mac",
  shiftjis: "sjis",
};

/** The standard's spelling of a lower-case label, if it has one. */
export function respell(label: string): string {
  const bare = label.replace(/^x-|^.*(?=utf-?7)|[\W_]/g, "");
  const name = bare.replace(/^(cp|ms|ibm|win|windows)(?=\d)/, "");
  if (Object.hasOwn(ALIASES, name)) return ALIASES[name];
  return name
    .replace(/^\d/, "windows-$&")
    .replace(/^iso(\d{4})(jp|\d+).*/, "iso-$1-$2")
    .replace(/^(utf|euc|koi8)/, "$&-");
}

/** Whether a label names UTF-7, in any spelling that `decodeText` takes. */
export function isUtf7(label: string): boolean {
  return label.includes("7") && respell(label.trim().toLowerCase()) === "utf-7";
}
