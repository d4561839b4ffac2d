// Input in memory that a browser's TextDecoder, Blob and Response refuse.

import { parseRequest } from "headwire";
import { decodeText } from "headwire/charset";
import { parseFormData, parseMultipart } from "headwire/multipart";
import { describeMail, MAIL, MAIL_DESCRIBED } from "./bodies.js";
import { collect, describeForm, FORM_TYPE, formOf, utf8 } from "./helpers.js";

const FIELDS = [
  ...Array.from({ length: 50 }, (_, at) => [`field${at}`, "x".repeat(at * 3)]),
  ["größe", "€".repeat(100)],
];
const FORM = formOf([...FIELDS, ["file", "日本語", '; filename="é.txt"']]);
const FORM_OPTIONS = { contentType: FORM_TYPE };

function checksIn(kind, allocate) {
  const place = (text) => {
    const bytes = utf8(text);
    const view = new Uint8Array(allocate(bytes.length + 3), 3);
    view.set(bytes);
    return view;
  };
  return {
    [`a head in ${kind}`]: {
      run: () =>
        ["a", "é"].map((value) =>
          parseRequest(place(`GET / HTTP/1.1\r\nA: ${value}\r\n\r\n`)).headers.text("a"),
        ),
      expected: ["a", "é"],
    },
    [`text in ${kind}`]: { run: () => decodeText(place("é€")), expected: "é€" },
    [`the text of parts in ${kind}`]: {
      run: () =>
        collect(parseMultipart(place(FORM), FORM_OPTIONS), async (part) => [
          part.name,
          await part.text(),
        ]),
      expected: [...FIELDS, ["file", "日本語"]],
    },
    [`FormData in ${kind}`]: {
      run: async () => describeForm(await parseFormData(place(FORM), FORM_OPTIONS)),
      expected: [...FIELDS, ["file", "é.txt", "日本語"]],
    },
    [`a urlencoded form in ${kind}`]: {
      async run() {
        const contentType = "application/x-www-form-urlencoded";
        return [...(await parseFormData(place("é=€&b=%C3%A9"), { contentType }))];
      },
      expected: [
        ["é", "€"],
        ["b", "é"],
      ],
    },
    [`a mail in ${kind}`]: { run: () => describeMail(place(MAIL)), expected: MAIL_DESCRIBED },
  };
}

export const memory = {
  ...checksIn("a SharedArrayBuffer", (size) => new SharedArrayBuffer(size)),
  ...checksIn(
    "a resizable ArrayBuffer",
    (size) => new ArrayBuffer(size, { maxByteLength: size * 2 }),
  ),
};
