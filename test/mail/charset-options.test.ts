import { expect, it } from "vitest";
import { contentDisposition, contentType } from "../../src/fields/index";
import { HeaderMap } from "../../src/index";
import { from, messageId, parseMail, parseMessage, to, walk } from "../../src/mail/index";
import { toBytes } from "../support/bytes";

const HEAD = [
  "From: \xc8\xe2 <a@x.test>",
  "To: \xc8\xe2: \xc8\xe2@x.test;",
  "Subject: \xc8\xe2",
  "Message-ID: <\xc8\xe2@x.test>",
  "Content-Type: text/plain; title=\xc8\xe2",
  "Content-Disposition: inline; filename=\xc8\xe2",
].join("\r\n");
const MESSAGE = `${HEAD}\r\n\r\n\xc8\xe2`;
const cyrillic = (bytes) => new TextDecoder("windows-1251").decode(bytes);
const OPTIONS = [{ fallback: "windows-1251" }, { fallback: "x-own", decoder: cyrillic }];

it.each(OPTIONS)("%o reaches every field of a nested message, and of copies", async (options) => {
  const input = toBytes(`Content-Type: message/rfc822\r\n\r\n${MESSAGE}`);
  const seen = [];
  for await (const part of walk(await parseMessage(input, options))) {
    if (part.isContainer) continue;
    const edited = new HeaderMap(part.headers);
    edited.append("X-A", "1");
    for (const source of [part, part.headers, HeaderMap.from(edited)]) {
      expect((source.headers ?? source).text("subject")).toBe("Ив");
      expect(from.read(source)[0].name).toBe("Ив");
      expect(to.read(source)).toMatchObject([{ group: "Ив", members: [{ address: "Ив@x.test" }] }]);
      expect(messageId.read(source)).toBe("Ив@x.test");
      expect(contentType.read(source).params.title).toBe("Ив");
      expect(contentDisposition.read(source).filename).toBe("Ив");
    }
    seen.push(part.filename, await part.text());
  }
  expect(seen).toEqual(["Ив", "Ив"]);
});

it.each(OPTIONS)("%o reaches a whole mail", (options) => {
  expect(parseMail(toBytes(MESSAGE), options)).toMatchObject({
    subject: "Ив",
    from: { name: "Ив" },
    messageId: "Ив@x.test",
  });
});

it("lets the options of one call go before the message's", () => {
  const { headers } = parseMail(toBytes(MESSAGE), OPTIONS[0]);
  expect(headers.text("subject", { fallback: "latin1" })).toBe("Èâ");
  expect(headers.text("subject", { fallback: undefined })).toBe("Ив");
});
