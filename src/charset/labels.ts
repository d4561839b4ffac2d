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

/** A sender's label is looked at for each piece of text in it, so an absurd one counts as none. */
export function isUsableLabel(label: string | null | undefined): label is string {
  return !!label && label.length <= 100;
}
