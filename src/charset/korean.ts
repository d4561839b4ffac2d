// Code page 949, which the Encoding standard calls euc-kr. Node has only the 2,350 syllables of
// KS X 1001. The other 8,822 fill the free codes in the order of Unicode.

import type { Decoder } from "./decoders";

let additions: Map<number, string> | undefined;

function listAdditions(native: Decoder): Map<number, string> {
  const usual: number[] = [];
  for (let lead = 0xb0; lead <= 0xc8; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) usual.push(lead, trail);
  }
  const taken = new Set(native.decode(Uint8Array.from(usual)));
  const found = new Map([
    [0xa2e6, "€"],
    [0xa2e7, "®"],
  ]);
  let code = 0x8140;
  for (let point = 0xac00; point <= 0xd7a3; point++) {
    const syllable = String.fromCharCode(point);
    if (taken.has(syllable)) continue;
    do code++;
    while (!isFree(code >> 8, code & 0xff));
    found.set(code, syllable);
  }
  return found;
}

function isFree(lead: number, trail: number): boolean {
  const isLetter = trail < 0x80 && ((trail | 0x20) - 0x61) >>> 0 < 26;
  return isLetter || (trail >= 0x81 && trail <= (lead < 0xa1 ? 0xfe : 0xa0));
}

/** The character of two bytes, if it is one that code page 949 adds. */
export function koreanAddition(bytes: string, native: Decoder): string | undefined {
  additions ??= listAdditions(native);
  return additions.get(bytes.charCodeAt(0) * 256 + bytes.charCodeAt(1));
}
