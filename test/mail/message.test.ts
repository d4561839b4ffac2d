import { expect, it } from "vitest";
import { parseMessage } from "../../src/mail/index";
import { toBytes, utf8 } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { cut, forwarded, multipart, readTree, stalling, unix } from "./message-tree";

describeEngines("parseMessage", (engine) => {
  async function read(message: string) {
    const tree = await readTree(message, { engine });
    expect(await readTree(cut(message, [1]), { engine })).toEqual(tree);
    return tree;
  }

  it.each([
    ["LF", ["\n"]],
    ["CRLF", ["\r\n"]],
    ["mixed", ["\n", "\r\n"]],
    ["otherwise mixed", ["\r\n", "\r\n", "\n"]],
  ])("reads %s line ends", async (_, ends) => {
    let count = 0;
    const message = `${multipart("mixed", "b", "A: 1\n 2\n\none", "\ntwo", "B: 3\n\n")}\n`;
    const { parts } = await read(message.replaceAll("\n", () => ends[count++ % ends.length]));
    expect(parts).toMatchObject([
      { fields: [["A", "1 2"]], content: "one" },
      { fields: [], content: "two" },
      { fields: [["B", "3"]], content: "" },
    ]);
  });

  it("keeps the line ends of content, and lines that only start like a delimiter", async () => {
    const content = "a\r\nb\nc\rd\n--bX\n--b--X\n --b\n";
    expect((await read(multipart("mixed", "b", `\n${content}`))).parts).toMatchObject([
      { content },
    ]);
  });

  it.each([
    ["From a@x.test Mon Jul  1 10:00:00 2002\n", []],
    ["From - Mon Jul  1 10:00:00 2002\r\n", []],
    [`From ${"a".repeat(3000)}\n`, []],
    ["\xef\xbb\xbf", []],
    ["\xef\xbb\xbfFrom a\n", []],
    ["From: a\n", [["From", "a"]]],
    ["From  : a\n", [["From", "a"]]],
  ])("skips an mbox line, but no From field: case %#", async (first, fields) => {
    expect(await read(`${first}A: 1\n\nFrom here\n`)).toMatchObject({
      fields: [...fields, ["A", "1"]],
      content: "From here\n",
    });
  });

  it("takes a digest's parts for messages, unless they say otherwise", async () => {
    const inner = multipart("mixed", "i", "\nplain");
    const digest = multipart("digest", "d", `\n${inner}`, "Content-Type: text/html\n\n<p>");
    expect((await read(digest)).parts).toMatchObject([
      { type: "message/rfc822", parts: [{ parts: [{ type: "text/plain", content: "plain" }] }] },
      { type: "text/html", content: "<p>" },
    ]);
  });

  const inner = multipart("mixed", "i", "A: =\n\ninside");
  it.each([
    ["rfc822", "8bit", inner],
    ["rfc822", "BASE64", btoa(inner)],
    ["global", "quoted-printable", inner.replaceAll("=", "=3D=\n")],
  ])("opens a message/%s in %s", async (subtype, encoding, content) => {
    const fields = `Content-Type: message/${subtype}\nContent-Transfer-Encoding: ${encoding}`;
    const { parts } = await read(multipart("mixed", "o", `${fields}\n\n${content}`, "\nafter"));
    expect(parts).toMatchObject([
      { parts: [{ parts: [{ fields: [["A", "="]], content: "inside" }] }] },
      { content: "after" },
    ]);
  });

  it("gives a container's content whole to one who reads it", async () => {
    expect(await (await parseMessage(forwarded(inner), { engine })).text()).toBe(inner);
  });

  it("ignores a transfer encoding on a multipart", async () => {
    const { parts } = await read(`Content-Transfer-Encoding: base64\n${inner}`);
    expect(parts).toMatchObject([{ content: "inside" }]);
  });

  it.each([
    ["Content-Disposition: attachment; filename*0*=utf-8''%C3; filename*1*=%A9.txt", "é.txt"],
    ['Content-Disposition: inline; filename="=?iso-8859-1?q?=E9.txt?="', "é.txt"],
    [utf8('Content-Disposition: attachment; filename="é%22.txt"'), "é%22.txt"],
    ["Content-Disposition: filename=a.txt", "a.txt"],
    ["Content-Type: text/plain; name=b\nContent-Disposition: inline; filename=a", "a"],
    ["Content-Type: text/plain; name=b", "b"],
    ["Content-Disposition: attachment", undefined],
  ])("finds the filename in %j", async (fields, filename) => {
    expect((await read(`${fields}\n\n`)).filename).toBe(filename);
  });

  it.each([
    ["; charset=koi8-r", "\xc4\xc1", "да"],
    ["; charset=utf-7", "+AOk-", "é"],
    ["; charset=unheard-of", "\xe9", "é"],
    ["", utf8("é"), "é"],
    ["", "\x80", "€"],
  ])("decodes text/plain%s", async (params, content, text) => {
    const message = toBytes(`Content-Type: text/plain${params}\n\n${content}`);
    expect(await (await parseMessage(message, { engine })).text()).toBe(text);
  });

  it("reads no more than the head, and releases the source on cancel", async () => {
    const { stream, seen } = stalling("A: 1\n", "\n", "body");
    const message = await parseMessage(stream, { engine });
    expect(seen).toEqual({ pulls: 2, cancels: 0 });
    await message.cancel();
    expect([seen.cancels, stream.locked]).toEqual([1, false]);
    await expect(message.text()).rejects.toThrow(/discarded/);
  });

  it("rejects a waiting read of a nested part when the root is cancelled", async () => {
    const { stream, seen } = stalling(inner.slice(0, -8));
    const message = await parseMessage(stream, { engine });
    const text = (await message.parts().next()).value.text();
    await message.cancel();
    await expect(text).rejects.toThrow(/discarded/);
    expect(seen.cancels).toBe(1);
  });

  it("releases the source when the loop over the root's parts ends, or is left", async () => {
    for (const leaves of [false, true]) {
      const { stream, seen } = stalling(`${inner}\n`);
      for await (const _ of (await parseMessage(stream, { engine })).parts()) if (leaves) break;
      expect(seen.cancels).toBe(1);
    }
  });

  it("gives a signal's reason to the reader", async () => {
    const { stream, seen } = stalling("A: 1\n\nbody");
    const controller = new AbortController();
    const text = (await parseMessage(stream, { engine, signal: controller.signal })).text();
    controller.abort("enough");
    await expect(text).rejects.toBe("enough");
    expect(seen.cancels).toBe(1);
  });

  it("does not take a source's error for the end of the mail", async () => {
    const failure = new Error("disk");
    async function* failing() {
      yield unix("Content-Type: multipart/mixed; boundary=b", "", "--b", "", "half");
      throw failure;
    }
    await expect(readTree(failing(), { engine })).rejects.toBe(failure);
  });

  it("reads content once", async () => {
    const message = await parseMessage(inner, { engine });
    await message.text();
    await expect(async () => message.parts().next()).rejects.toThrow(TypeError);
  });
});

describeEngines("a loop over the parts of a message that has none", (engine) => {
  async function looped(source) {
    const message = await parseMessage(source, { engine });
    for await (const part of message.parts()) expect.unreachable(part.name);
    return message;
  }

  it("leaves the content to one who reads it next", async () => {
    expect(await (await looped(new Blob(["A: 1\n\nbody"]))).text()).toBe("body");
  });

  it("otherwise releases the source", async () => {
    const { stream, seen } = stalling("A: 1\n\nbody");
    await looped(stream);
    await new Promise((resolve) => setTimeout(resolve));
    expect([seen.cancels, stream.locked]).toEqual([1, false]);
  });
});
