import fc from "fast-check";
import { expect, it } from "vitest";
import { contentDisposition, contentType, setCookie } from "../../src/fields/index";

const pieces = (heads, tails) =>
  fc
    .tuple(fc.constantFrom(...heads), fc.array(fc.constantFrom(...tails), { maxLength: 4 }))
    .map(([head, rest]) => head + rest.join(""));

const VALUES = [
  [
    contentType,
    pieces(
      ["text/html", "a/b+c", "A/b", "a/"],
      [";charset=utf-8", "; charset=A", "; charset=", ";", " ", "x", '"'],
    ),
  ],
  [
    contentDisposition,
    pieces(
      ["inline", "attachment", "Inline"],
      ['; filename="a b"', "; filename=a.b", '; filename=""', "; filename=", "\\", '"', "é"],
    ),
  ],
  [
    setCookie,
    pieces(
      ["a=1", "a=", 'a="b=c"', "=1"],
      [
        ...[
          "; Path=/",
          ";path=/a=b",
          "; domain=.a.test",
          "; Domain=.",
          "; Max-Age=5",
          "; max-age=99999999999",
        ],
        ...[
          "; Secure",
          "; httponly",
          "; SameSite=Lax",
          "; SameSite=Strict",
          "; SameSite=None",
          "; Version=1",
          ";",
          " ",
        ],
        ...["; Expires=Sat, 15-Jul-17 23:58:22 GMT", "; expires=Tue, 29 Feb 2000 00:00:00 GMT"],
        ...[
          "; Expires=Mon, 29 Feb 2100 00:00:00 GMT",
          "; Expires=Mon, 01 Foo 2030 00:00:00 GMT",
          "; Expires=Mon, 01 Jan 0069 00:00:60 GMT",
        ],
      ],
    ),
  ],
];

// A leading space means nothing, but is not of the commonest shape.
it.each(VALUES)("the shortcut of $name agrees with its grammar", (field, values) => {
  fc.assert(
    fc.property(values, (value) => {
      expect(field.tryParse(value)).toStrictEqual(field.tryParse(` ${value}`));
    }),
    { numRuns: 3000 },
  );
});
