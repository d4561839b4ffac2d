import { expect, it } from "vitest";
import { parseHeaders } from "../../src/index";
import { type Address, date, references, to } from "../../src/mail/fields/index";
import { readCorpusJson } from "../support/corpora";
import { describeEngines } from "../support/engines";

type Entry = { name: string | null; address: string | null };
type Addresses = { List?: Entry[]; Group?: { name: string | null; addresses: Entry[] }[] };
type Clock = Record<string, number>;
/** Where we differ on purpose: the case's index, the reason, and what we read, if anything. */
type Differences = Record<number, [reason: string, reading?: unknown]>;

const box = (name: string, address: string) => ({ name, address });

const COMMENT = "a comment is no part of a name, RFC 5322 §3.2.2";
const SPACE = "space and comments around a dot are no part of it, RFC 5322 §4.4";

const ADDRESSES: Differences = {
  8: [COMMENT, [box("Pete", "pete@silly.test")]],
  9: [
    "once unfolded, the backslash escapes a space, so the comment ends early",
    [box("Pete chap)", "pete@silly.test")],
  ],
  10: [
    COMMENT,
    [
      {
        group: "A Group",
        members: [
          box("Chris Jones", "c@public.example"),
          box("", "joe@example.org"),
          box("John", "jdoe@one.test"),
        ],
      },
    ],
  ],
  11: [COMMENT, [{ group: "Hidden recipients", members: [] }]],
  13: [
    `a route is dropped; ${SPACE}`,
    [box("Mary Smith", "mary@example.net"), box("", "jdoe@test.example")],
  ],
  14: [SPACE, [box("John Doe", "jdoe@machine.example")]],
  22: [COMMENT, [box("Nathaniel Borenstein", "nsb@thumper.bellcore.com")]],
  56: [COMMENT, [box("Name Doe", "a@b.com")]],
};

const DATES: Differences = {
  10: ["with a month in digits, the order of day and month is a guess"],
  12: ["a row of numbers is no date"],
  28: ["it is a Received field, whose date follows the semicolon"],
};

const IDS: Differences = {
  6: [SPACE, ["1234@local.machine.example"]],
};

function addressesOf({ List = [], Group = [] }: Addresses): Address[] {
  const boxes = (list: Entry[]) => list.map(({ name, address }) => box(name ?? "", address ?? ""));
  const groups = Group.flatMap<Address>(({ name, addresses }) =>
    name === null ? boxes(addresses) : { group: name, members: boxes(addresses) },
  );
  return [...boxes(List), ...groups];
}

function dateOf(clock: Clock | null) {
  if (clock === null) return undefined;
  const { year, month, day, hour, minute, second } = clock;
  const size = clock.tz_hour * 60 + clock.tz_minute;
  const offsetMinutes = clock.tz_before_gmt ? 0 - size : size;
  const time = Date.UTC(year, month - 1, day, hour, minute - offsetMinutes, second);
  return { instant: new Date(time), offsetMinutes };
}

describeEngines("address.json, date.json and id.json", (engine) => {
  function check<Expected>(
    file: string,
    field: typeof to | typeof date | typeof references,
    translate: (expected: Expected) => unknown,
    differences: Differences,
  ): void {
    const cases = readCorpusJson<{ header: string; expected: Expected }[]>(
      `stalwart-mail-headers/${file}.json`,
    );
    cases.forEach(({ header, expected }, index) => {
      const difference = differences[index];
      it(`${file} ${index}${difference ? ` differs: ${difference[0]}` : ""}`, () => {
        const { headers } = parseHeaders(`${field.name}:${header}\n\n`, {
          dialect: "mime",
          engine,
        });
        const reading = field.tryRead(headers);
        expect(reading).toEqual(difference ? difference[1] : translate(expected));
        if (difference) expect(reading).not.toEqual(translate(expected));
      });
    });
  }
  check("address", to, addressesOf, ADDRESSES);
  check("date", date, dateOf, DATES);
  check("id", references, (ids: string[] | null) => ids ?? [], IDS);
});
