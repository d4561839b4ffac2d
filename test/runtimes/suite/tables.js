// Whole code tables, to compare with what a browser's own TextDecoder gives.

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

const SINGLE_BYTE = [
  ...[2, 3, 4, 5, 6, 7, 8, "8-i", 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...[874, ...span(1250, 1258)].map((page) => `windows-${page}`),
  ...["ibm866", "koi8-r", "koi8-u", "macintosh", "x-mac-cyrillic", "x-user-defined"],
];

/** Lead bytes and trail bytes. The extended ranges of big5 and euc-kr are left out. */
const DOUBLE_BYTE = {
  shift_jis: [span(0x81, 0xfc), span(0x40, 0xfc)],
  "euc-jp": [span(0x8e, 0xfe), span(0xa1, 0xfe)],
  gbk: [span(0x81, 0xfd), span(0x40, 0xfe)],
  big5: [span(0xa4, 0xc5), [...span(0x40, 0x7e), ...span(0xa1, 0xfe)]],
  "euc-kr": [span(0xb0, 0xc8), span(0xa1, 0xfe)],
};

/** The text of each table's rows, by label and lead byte. */
export function decodeTables(decode) {
  const rows = {};
  for (const label of SINGLE_BYTE) rows[label] = decode(Uint8Array.from(span(0, 255)), label);
  for (const [label, [leads, trails]] of Object.entries(DOUBLE_BYTE)) {
    for (const lead of leads) {
      const bytes = Uint8Array.from(trails.flatMap((trail) => [lead, trail, 0x20]));
      rows[`${label} ${lead.toString(16)}`] = decode(bytes, label);
    }
  }
  return rows;
}
