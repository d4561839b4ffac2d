import { expect, it, vi } from "vitest";
import { isUtf7 } from "../../src/charset/aliases";
import { decoderFor } from "../../src/charset/decoders";
import { decodeText, decodeValue } from "../../src/charset/index";
import { toBytes, utf8 } from "../support/bytes";

it.each([
  [" Latin1 ", "\x93a\x94 \x80\x81\xff", "“a” €\x81ÿ"],
  ["iso-8859-16", "\xaa\xa4\xe9\xfe", "Ș€éț"],
  ["koi8-u", "\xae\xbe", "ўЎ"],
  ["windows-874", "\xa1\xdb\xff", "ก\ufffd\ufffd"],
  ["windows-1253", "\xaa", "\ufffd"],
  ["windows-1255", "\xca", "\u05ba"],
  ["ibm866", "\x1a\x1c\x7f\x80", "\x1a\x1c\x7fА"],
  ["x-user-defined", "a\x80", "a\uf780"],
  ["gbk", "\xa2\xe3\x94\x39\xfc\x36", "€😀"],
  ["shift_jis", "\x1a\x80\x82\x40\x93\xfa", "\x1a\x80\ufffd@日"],
  ["euc-jp", "\x81a\x8e\xe0\xc6\xfc", "\ufffda\ufffd日"],
  ["utf-8", "\xef\xbb\xbfa\xff", "a\ufffd"],
  ["utf-16", "\xfe\xff\0a", "a"],
  ["utf-16be", "\xff\xfea\0", "a"],
  ["utf-16", "a\0", "a"],
  ["utf-7", "caf+AOk- 1+-1 +2D3eAA.\xe9", "café 1+1 😀.\ufffd"],
  ["cp932", "\x93\xfa", "日"],
  ["MS936", "\xc4\xe3", "你"],
  ["cp949", "\xb0\xa1", "가"],
  ["cp950", "\xa4\x40", "一"],
  ["eucJP", "\xc6\xfc", "日"],
  ["win-1251", "\xc4", "Д"],
  ["ISO_8859_16", "\xaa", "Ș"],
  ["latin-9", "\xa4", "€"],
  ["iso-2022-jp-2", "\x1b$BF|\x1b(B", "日"],
  ["constructor", "caf\xe9", "café"],
  ["unknown-8bit", utf8("café"), "café"],
  [undefined, utf8("\ufeffé\ufffd"), "é\ufffd"],
  [undefined, "\xef\xbf\xbd\xe9", "ï¿½é"],
])("decodes %s", (label, bytes, text) => {
  expect(decodeText(toBytes(bytes), label)).toBe(text);
});

it("knows UTF-7 in just the spellings that decode as it", () => {
  for (const label of ["UTF-7", " utf7 ", "x-utf_7", "csUnicode11UTF7", "utf-8", "utf-77", ""]) {
    expect(isUtf7(label), label).toBe(decodeText(toBytes("+ADw-"), label) === "<");
  }
  expect(isUtf7("unicode-1-1-utf-7")).toBe(true);
});

it("uses the fallback only for what is not UTF-8", () => {
  expect(decodeValue("\xc4\xe3", { fallback: "gb2312" })).toBe("你");
  expect(decodeValue(utf8("\ufeffé"), { fallback: "gb2312" })).toBe("\ufeffé");
  expect(decodeValue("\x80", { fallback: "nothing" })).toBe("€");
  expect(decodeValue("é€")).toBe("é€");
});

it("asks the hook first, for the label and for the fallback", () => {
  const decoder = vi.fn((_, label) => (label === "koi8-r" ? "hooked" : undefined));
  expect(decodeText(toBytes("\xff"), "X-Own", { decoder, fallback: "KOI8-R" })).toBe("hooked");
  expect(decoder.mock.calls.map(([, label]) => label)).toEqual(["x-own", "koi8-r"]);
});

it("keeps shared memory from TextDecoder", () => {
  const shared = new Uint8Array(new SharedArrayBuffer(2)).fill(0x61);
  const decode = vi.spyOn(TextDecoder.prototype, "decode");
  expect(decodeText(shared)).toBe("aa");
  expect(decode.mock.calls[0][0].buffer).toBeInstanceOf(ArrayBuffer);
  decode.mockRestore();
});

it("keeps a label's decoder, but not through any number of other labels", () => {
  const decoder = decoderFor("koi8-r");
  expect(decoderFor("koi8-r")).toBe(decoder);
  for (let count = 0; count < 100; count++) decodeText(toBytes("\xe9"), `unknown-${count}`);
  expect(decoderFor("koi8-r")).not.toBe(decoder);
  expect(decodeText(toBytes("\xc1"), "koi8-r")).toBe("\u0430");
});
