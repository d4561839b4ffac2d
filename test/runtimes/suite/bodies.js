import { date, from, parseMessage, walk } from "headwire/mail";
import { ParseError, parseFormData, parseMultipart, writeMultipart } from "headwire/multipart";
import {
  bytesOf,
  collect,
  describeForm,
  FORM_TYPE,
  failureOf,
  formOf,
  streamOf,
  utf8,
} from "./helpers.js";

const FILE = Uint8Array.from({ length: 300_000 }, (_, at) => (at * at + (at >> 8)) % 256);

/** Long runs of ASCII fields, broken now and then by other text. */
const SMALL_FIELDS = Array.from({ length: 1200 }, (_, at) => [
  at % 171 === 170 ? `größe${at}` : `field${at}`,
  at % 97 === 96 ? `€ “${at}” 😀` : "v".repeat(at % 70),
]);

export const MAIL = [
  "From: =?iso-8859-1?Q?Andr=E9?= <andre@example.com>",
  "Subject: Grüße",
  " =?utf-8?B?8J+YgA==?=",
  "Date: Fri, 21 Nov 1997 09:55:06 -0600",
  "Content-Type: multipart/mixed; boundary=b",
  "",
  "--b",
  "Content-Type: text/plain; charset=windows-1252",
  "Content-Transfer-Encoding: quoted-printable",
  "",
  "=80 5, caf=",
  "=E9",
  "--b",
  "Content-Type: message/rfc822",
  "",
  "Content-Disposition: attachment; filename*0*=utf-8''na%C3%AF; filename*1=ve.txt",
  "Content-Transfer-Encoding: base64",
  "",
  "5pel5pys6Kqe",
  "--b",
  "",
  "déjà vu",
  "--b--",
].join("\r\n");

export async function describeMail(source) {
  const message = await parseMessage(source);
  const { headers } = message;
  const leaves = await collect(walk(message), async (part) => [
    part.filename ?? "",
    await part.text(),
  ]);
  return [from.read(headers), headers.text("subject"), date.read(headers), leaves];
}

export const MAIL_DESCRIBED = [
  [{ name: "André", address: "andre@example.com" }],
  "Grüße 😀",
  { instant: "1997-11-21T15:55:06.000Z", offsetMinutes: -360 },
  [
    ["", "€ 5, café"],
    ["naïve.txt", "日本語"],
    ["", "déjà vu"],
  ],
];

async function describeUpload(source, options) {
  return collect(parseMultipart(source, options), async (part) => {
    if (!part.isFile) return [part.name, await part.text()];
    const bytes = new Uint8Array(await new Response(part.body).arrayBuffer());
    return [part.filename, bytes.length, bytes.every((byte, at) => byte === FILE[at])];
  });
}

function uploadForm() {
  const form = new FormData();
  form.append("title", "Zürich");
  form.append("file", new File([FILE], "naïve 日本.bin"));
  return form;
}

const UPLOAD_DESCRIBED = [
  ["title", "Zürich"],
  ["naïve 日本.bin", FILE.length, true],
];

const post = (body) => new Request("https://example.com/", { method: "POST", body });
const readFields = (source) =>
  collect(parseMultipart(source, { contentType: FORM_TYPE }), async (part) => [
    part.name,
    await part.text(),
  ]);

export const bodies = {
  "an upload in the runtime's own Request": {
    run: () => describeUpload(post(uploadForm())),
    expected: UPLOAD_DESCRIBED,
  },
  "an upload streamed in uneven chunks": {
    async run() {
      const { contentType, body } = writeMultipart(uploadForm());
      const bytes = new Uint8Array(await new Response(body).arrayBuffer());
      return describeUpload(streamOf(bytes, 7001), { contentType });
    },
    expected: UPLOAD_DESCRIBED,
  },
  "the runtime reads a form that we write": {
    async run() {
      const { contentType, body } = writeMultipart([{ name: "a", filename: "é.txt", body: "€" }]);
      const headers = { "content-type": contentType };
      return describeForm(await new Response(body, { headers }).formData());
    },
    expected: [["a", "é.txt", "€"]],
  },
  "a cut-off upload": {
    async run() {
      const error = await failureOf(() => readFields(formOf([["a", "content"]]).slice(0, -18)));
      return [error instanceof ParseError, error.code];
    },
    expected: [true, "incomplete"],
  },
  "runs of small fields, as parts": {
    run: () => readFields(streamOf(utf8(formOf(SMALL_FIELDS)), 16_384)),
    expected: SMALL_FIELDS,
  },
  "runs of small fields, as FormData from a Blob": {
    run: async () => [
      ...(await parseFormData(new Blob([formOf(SMALL_FIELDS)]), { contentType: FORM_TYPE })),
    ],
    expected: SMALL_FIELDS,
  },
  "windows-1252 among small fields": {
    run: () =>
      readFields(
        bytesOf(
          formOf(
            Array(40)
              .fill([
                ["a", "1"],
                ["b", "\x80\x9f\xe9"],
              ])
              .flat(),
          ),
        ),
      ),
    expected: Array(40)
      .fill([
        ["a", "1"],
        ["b", "€Ÿé"],
      ])
      .flat(),
  },
  "a urlencoded form": {
    run: async () => [...(await parseFormData(post(new URLSearchParams({ é: "€ +" }))))],
    expected: [["é", "€ +"]],
  },
  "a mail": { run: () => describeMail(new Blob([MAIL])), expected: MAIL_DESCRIBED },
  "a mail, a byte at a time": {
    run: () => describeMail(streamOf(utf8(MAIL), 1)),
    expected: MAIL_DESCRIBED,
  },
};
