import { expect, it } from "vitest";
import { contentDisposition, contentType } from "../../src/fields";
import { parseHeaders } from "../../src/index";
import { readCorpusJson } from "../support/corpora";
import { describeEngines } from "../support/engines";

interface Case {
  header: string;
  expected: { c_type: string; c_subtype?: string | null; attributes?: string[][] | null } | null;
}

type Reading = { type: string; params: Record<string, string> } | undefined;

const NO_TYPE = "it is no type, so the default of RFC 2045 §5.2 applies";
const OUTER_SPACE = "space at a line's end is not part of the value, though a quote is open";

/** Where we differ on purpose: the case's index, the reason, and what we read, if anything. */
const DIFFERENCES: Record<number, [reason: string, reading?: Reading]> = {
  34: [
    "space between encoded words is dropped (RFC 2047 §6.2), as the corpus has it in case 35",
    { type: "image/jpeg", params: { name: "áéí.jpeg" } },
  ],
  39: [NO_TYPE],
  47: [NO_TYPE],
  48: [NO_TYPE],
  54: [NO_TYPE],
  55: [OUTER_SPACE, { type: "inva/lid", params: { name: "" } }],
  56: [OUTER_SPACE, { type: "inva/lid", params: { name: "" } }],
  58: [NO_TYPE],
  59: [
    'a NUL in a head becomes a space, and "*" is kept as an unknown parameter',
    {
      type: "test/encoded",
      params: { "*": "test", key: "f oobazba%", key2: "ab%", key3: "xyzplop%", key4: "foo" },
    },
  ],
  61: [
    "a name that is no RFC 2231 section is kept as it is, and one with a space is skipped",
    {
      type: "malicious/attempt",
      params: {
        "1": "a",
        "3**": "b",
        "4***": "c",
        "*5**6*": "d",
        "*****7*8*": "e",
        "9*10*11*12*13*14": "f",
        "15*x***fff*": "==g",
      },
    },
  ],
  67: [NO_TYPE],
  68: [NO_TYPE],
  69: [NO_TYPE],
  76: [NO_TYPE],
  77: [NO_TYPE],
  78: [NO_TYPE],
};

/** The corpus gives the language of an RFC 2231 value as an attribute of its own. */
function readingOf(expected: Case["expected"]): Reading {
  if (expected === null) return undefined;
  const { c_type, c_subtype, attributes } = expected;
  const params = (attributes ?? []).filter(([name]) => !name.endsWith("-language"));
  return {
    type: c_subtype ? `${c_type}/${c_subtype}` : c_type,
    params: Object.fromEntries(params),
  };
}

const cases = readCorpusJson<Case[]>("stalwart-mail-headers/content_type.json").map(
  (one, index) => ({ ...one, index }),
);

describeEngines("content_type.json", (engine) => {
  it.each(cases)("case $index", ({ header, expected, index }) => {
    const field = expected && !expected.c_subtype ? contentDisposition : contentType;
    const { headers } = parseHeaders(`${field.name}:${header}`, { dialect: "mime", engine });
    const value = field.tryRead(headers);
    const reading = value && { type: value.type, params: value.params };
    if (index in DIFFERENCES) {
      const [reason, ours] = DIFFERENCES[index];
      expect(reading, reason).toEqual(ours);
      expect(reading).not.toEqual(readingOf(expected));
    } else {
      expect(reading, header).toEqual(readingOf(expected));
    }
  });
});
