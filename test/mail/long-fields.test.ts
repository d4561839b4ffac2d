import { expect, it } from "vitest";
import { references, to } from "../../src/mail/index";
import { parseErrorOf } from "../support/errors";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

it("reads a long list as it reads each member", () => {
  const members = times(5000, (at) => ({ name: `Doe, Jo ${at}`, address: `jo${at}@x.test` }));
  const text = members.map(({ name, address }) => `${name} <${address}> (home)`).join(", ");
  expect(to.parse(text)).toEqual(members);
  expect(to.parse(`All: ${text};, z@x.test`)).toEqual([
    { group: "All", members },
    { name: "", address: "z@x.test" },
  ]);
});

it("reads a long list of ids, and leaves out prose anywhere in it", () => {
  const ids = times(40_000, (at) => `${at}@x.test`);
  const text = ids.map((id) => `<${id}>`).join("");
  expect(references.parse(text)).toEqual(ids);
  expect(references.parse(`a@x.test ${text} on Monday`)).toEqual(ids);
});

it.each([to, references])("$name refuses one absurdly long member", (field) => {
  expect(parseErrorOf(() => field.parse("a.".repeat(100_000))).code).toBe("invalid-field");
});
