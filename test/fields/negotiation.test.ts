import fc from "fast-check";
import { expect, it } from "vitest";
import { rankEncodings, rankLanguages, rankTypes } from "../../src/fields/decisions/negotiate";
import { accept, acceptCharset, acceptEncoding, acceptLanguage, te } from "../../src/fields/index";

const words = (text) => (text === "" ? [] : text.split(" "));

it.each([
  [null, "a/b c/d", "a/b c/d"],
  ["text/*;q=0.5, a/b, c/d;q=0", "text/html c/d a/b", "a/b text/html"],
  ["*/*, a/*, a/b", "c/d a/c a/b", "a/b a/c c/d"],
  ["a/b; charset=utf-8", "a/b", "a/b"],
  ["a/b; charset=utf-8", "a/b;charset=latin1 a/b a/b;charset=UTF-8", "a/b;charset=UTF-8 a/b"],
  ["a/b; charset=utf-8, c/d", "a/b c/d", "a/b c/d"],
  ["a/b; charset=utf-8; v=2", "a/b a/b;v=2", "a/b;v=2"],
  ["a/b; charset=latin1; q=0, */*", "a/b a/b;charset=latin1", "a/b"],
  ["a/b; charset=utf-8, a/b; q=0", "a/b", ""],
  ["a/b; charset=x; q=0.1, a/b; charset=y, c/d; q=0.5", "c/d a/b", "a/b c/d"],
  // RFC 9110 §12.5.1.
  [
    "text/*;q=0.3, text/plain;q=0.7, text/plain;format=flowed, text/plain;format=fixed;q=0.4, */*;q=0.5",
    "text/html text/plain;format=fixed image/jpeg text/plain text/plain;format=flowed",
    "text/plain;format=flowed text/plain image/jpeg text/plain;format=fixed text/html",
  ],
])("rankTypes(%j) of %s is %j", (value, offers, expected) => {
  expect(rankTypes(value, words(offers))).toEqual(words(expected));
});

it.each([
  ["", "fr en", "fr en"],
  ["zh-CN,zh;q=0.9,en;q=0.8", "en zh-Hans zh-TW", "zh-Hans zh-TW en"],
  ["de-CH, fil-PH", "de fil", "de fil"],
  ["de, fil", "de-CH fil-PH", "de-CH fil-PH"],
  ["zh-Hant-TW", "zh zh-Hant", "zh-Hant zh"],
  ["zh-Hant, zh", "zh-Hans zh-Hant-TW", "zh-Hant-TW zh-Hans"],
  ["en-US, zh-Hant-TW", "en zh zh-Hant", "en zh-Hant zh"],
  ["zh, zh-Hant;q=0", "zh-Hant-TW zh-Hans", "zh-Hans"],
  ["*, de-CH, en, fr", "it de en-GB fr", "fr en-GB de it"],
  ["de-AT;q=0.1, de-CH, en;q=0.5", "en de", "de en"],
  ["pt-br", "pt_PT pt_BR", "pt_BR"],
  ["fr;q=0,5, de;q=0,8", "fr de", "de fr"],
])("rankLanguages(%j) of %s is %j", (value, offers, expected) => {
  expect(rankLanguages(value, words(offers))).toEqual(words(expected));
});

it.each([
  [null, "br gzip identity", "identity br gzip"],
  ["", "br identity", "identity"],
  ["gzip, br;q=0.5", "identity zstd br gzip", "gzip br identity"],
  ["br, *;q=0", "identity gzip br", "br"],
])("rankEncodings(%j) of %s is %j", (value, offers, expected) => {
  expect(rankEncodings(value, words(offers))).toEqual(words(expected));
});

it("languages that a value takes alike keep the order of the offers", () => {
  const languages = fc.uniqueArray(fc.stringMatching(/^[a-z]{2,8}$/), { minLength: 1 });
  const subtags = fc.infiniteStream(fc.stringMatching(/^(-[a-z]{2,8}){1,3}$/));
  fc.assert(
    fc.property(languages, subtags, (short, tails) => {
      const long = short.map((language) => language + tails.next().value);
      expect(rankLanguages([...short].reverse().join(), long)).toEqual(long);
      expect(rankLanguages([...long].reverse().join(), short)).toEqual(short);
    }),
  );
});

it("a ranking is never the array of offers itself", () => {
  const offers = ["a/b"];
  for (const rank of [rankTypes, rankLanguages, rankEncodings])
    expect(rank(null, offers)).not.toBe(offers);
});

it.each([
  ["0,8", 0.8],
  ["1,0", 1],
  ["0,0", 0],
  ['"0,8"', 0.8],
  ["0.8.1", 0.8],
  ["0.5/", 0.5],
  ["0.5 x", 0.5],
  ["1e-2", 0.01],
  ["7", 1],
])("the damaged weight %j is %d, and costs no member", (weight, q) => {
  for (const field of [accept, acceptCharset, acceptEncoding, acceptLanguage, te]) {
    const name = field === accept ? "a/b" : "a";
    const members = field.parse(`${name};q=${weight},${name};q=0.1`);
    expect(members.map((member) => member.q)).toEqual([q, 0.1]);
  }
});

it.each(["", "high", "-1", "0x", "0/8", "0 8", "."])("the weight %j refuses nothing", (weight) => {
  expect(rankLanguages(`de;q=${weight}, *`, ["de"])).toEqual(["de"]);
});

it("a member that starts with a digit is no fraction", () => {
  expect(acceptEncoding.parse("a;q=0,7z").map(({ q }) => q)).toEqual([0, 1]);
});

it("reads an array as the lines of one field", () => {
  expect(rankTypes(["a/b;q=0.5", "c/d"], ["a/b", "c/d", "e/f"])).toEqual(["c/d", "a/b"]);
  expect(rankLanguages(["de;q=0.5", "en"], ["de", "en", "fr"])).toEqual(["en", "de"]);
  expect(rankEncodings(["br;q=0.5", "gzip"], ["br", "gzip", "zstd"])).toEqual(["gzip", "br"]);
});
