import { expect, it } from "vitest";
import { describeEngines } from "../support/engines";
import { cut, forwarded, multipart, readTree, stalling } from "./message-tree";

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const encoded = (encoding: string) => `Content-Transfer-Encoding: ${encoding}\n\n`;
const OPEN = "Content-Type: multipart/mixed; boundary=b\n\n";
const PLACES = {
  "the root": [(part) => part, (tree) => tree],
  "a nested part": [
    (part) => multipart("mixed", "o", "\n1", forwarded(multipart("related", "i", part))),
    (tree) => tree.parts[1].parts[0].parts[0],
  ],
};

describeEngines("damaged mail", (engine) => {
  // "^" marks where the warning points.
  for (const [place, [wrap, find]] of Object.entries(PLACES)) {
    it.each([
      ["space-before-colon", "A^ : 1\n\nx", "x"],
      ["invalid-name", "A^\xe9: 1\n\nx", "x"],
      ["invalid-value", "A: 1^\0\n\nx", "x"],
      ["missing-colon", "A: 1\n^no field\nB: 2\n\nx", "x"],
      ["missing-colon", "A: 1\n^no field\n\tnor this\nB: 2\nnone\nC: 3\n\nx", "x"],
      ...[
        "no field\n\nB: 2",
        "no field\nnor this\nB: 2\n\nx",
        "no field\nsee you at 10:30",
        "no field\n: 2",
        "--b\nB: 2\n\nx",
        "no field\nB",
        "no field\n",
      ].map((content) => ["missing-colon", `A: 1\n^${content}`, content]),
      ...["no field\nB: 2\n\nx", "See you at 10:30\nB: 2\n\nx"].map((content) => [
        "missing-colon",
        `^${content}`,
        content,
      ]),
      ["invalid-name", ">From^ a@x.test Mon Jul  1 10:00:00 2002\nB: 2\n\nx", "x"],
      ["invalid-encoding", `${encoded("x-rot13")}^begin`, "begin"],
      ["invalid-encoding", `${encoded("uuencode")}^text\nbegin 644 a\n#0V%T\nend`, "Cat"],
      ["invalid-encoding", `${encoded("x-uue")}begin 644 a\n#0V%T\n^`, "Cat"],
      ["invalid-encoding", `${encoded("x-uue")}begin 644 a\n#0V%T\n^junk\n#0V%T\nend`, "CatCat"],
      ["invalid-field", "Content-Type: text\n\n^x", "x"],
      ["invalid-field", "^Content-Disposition: inline\nContent-Disposition: inline\n\nx", "x"],
      ["invalid-boundary", "Content-Type: multipart/mixed\n\n^--\nx", "--\nx"],
      ["invalid-boundary", 'Content-Type: multipart/mixed; boundary=""\n\n^x', "x"],
      ["invalid-encoding", `${encoded("x-uuencode")}^begin`, "begin"],
      ["invalid-encoding", `${encoded("base64")}YW^*Jj!`, "abc"],
      ["invalid-encoding", `${encoded("base64")}YWJjZ^`, "abc"],
      ["invalid-encoding", `${encoded("quoted-printable")}a^=zz=41`, "a=zzA"],
    ])(`warns of %s in ${place}: %j`, async (code, part, content) => {
      const marked = crlf(wrap(part));
      const [message, offset] = [marked.replace("^", ""), marked.indexOf("^")];
      for (const size of [1, 7, message.length]) {
        const heard = [];
        const onWarning = (warning) => heard.push(warning);
        const tree = await readTree(cut(message, [size]), { engine, onWarning });
        expect(find(tree)).toMatchObject({ warnings: [[code, offset]], content: crlf(content) });
        expect(heard).toEqual([{ code, offset }]);
      }
      const strict = readTree(message, { engine, lenient: false });
      await expect(strict).rejects.toMatchObject({ code, offset });
    });
  }

  it("warns of LF once in each head", async () => {
    const message = multipart("mixed", "b", "A: 1\nB: 2\n\nx");
    expect(await readTree(message, { engine })).toMatchObject({
      warnings: [["bare-lf", message.indexOf("\n")]],
      parts: [{ warnings: [["bare-lf", message.indexOf("\nB")]] }],
    });
  });

  it.each(["", "A: 1", "A: 1\r\n"])("warns of a message that ends in its head: %j", async (all) => {
    const warnings = [["incomplete", all.length]];
    expect(await readTree(all, { engine })).toMatchObject({ warnings, content: "" });
  });

  it("warns on the multipart and its last part if the close delimiter is missing", async () => {
    const message = crlf(`${OPEN}--b\n\nwhole\n--b\n\ncut`);
    const warnings = [["incomplete", message.length]];
    expect(await readTree(message, { engine })).toMatchObject({
      warnings,
      parts: [{ warnings: [] }, { warnings, content: "cut" }],
    });
  });

  it("warns on the part whose head the end of the input cuts", async () => {
    const message = crlf(`${OPEN}--b\nContent-Type: text/ht`);
    const warnings = [["incomplete", message.length]];
    expect(await readTree(message, { engine })).toMatchObject({ warnings, parts: [{ warnings }] });
  });

  it("warns on the last leaf of a cut mail, although it is in a forwarded message", async () => {
    const message = crlf(`${OPEN}--b\n${forwarded("A: 1\n\ncut")}`);
    const warnings = [["incomplete", message.length]];
    expect(await readTree(message, { engine })).toMatchObject({
      parts: [{ warnings, parts: [{ warnings, content: "cut" }] }],
    });
  });

  it("counts decoded bytes in offsets inside an encoded message", async () => {
    const start = crlf(`Content-Type: message/rfc822\n${encoded("base64")}`);
    expect(await readTree(start + btoa("Name : 1\r\n\r\n"), { engine })).toMatchObject({
      parts: [{ warnings: [["space-before-colon", start.length + 4]] }],
    });
  });

  it("ends an unclosed multipart at the outer delimiter, and warns on it alone", async () => {
    const message = crlf(multipart("mixed", "o", `${OPEN}--b\n\n1`, "\n2"));
    const warnings = [["incomplete", message.indexOf("1") + 1]];
    expect(await readTree(message, { engine })).toMatchObject({
      warnings: [],
      parts: [
        { warnings, parts: [{ content: "1" }] },
        { warnings: [], content: "2" },
      ],
    });
  });

  it("gives the preamble as one part if no delimiter comes", async () => {
    const message = crlf(`${OPEN}A: text\n--other\n`);
    expect(await readTree(message, { engine })).toMatchObject({
      warnings: [["incomplete", message.length]],
      parts: [{ type: "text/plain", fields: [], content: crlf("A: text\n--other\n") }],
    });
  });

  it("does not lose a preamble longer than headBytes if no delimiter comes", async () => {
    const content = "x".repeat(101);
    const outcome = await readTree(OPEN + content, { engine, limits: { headBytes: 100 } }).then(
      ({ parts }) => parts?.[0]?.content,
      (error) => error.limit,
    );
    expect([content, "headBytes"]).toContain(outcome);
  });

  it("does not silently lose content if the only delimiter is the close delimiter", async () => {
    const { parts, warnings } = await readTree(crlf(`${OPEN}text\n--b--\n`), { engine });
    expect([...(parts ?? []), ...warnings]).not.toEqual([]);
  });
});

describeEngines("the limits of mail", (engine) => {
  const nested = (depth: number, wrap: (inner: string, level: number) => string) =>
    Array.from({ length: depth }).reduce<string>((inner, _, level) => wrap(inner, level), "\nx");
  const inMultipart = (inner: string, level: number) => multipart("mixed", `b${level}`, inner);
  const sample = multipart("mixed", "o", multipart("mixed", "i", "A: 1\nB: 2\n\n1"), "\n12345");
  const flat = multipart("mixed", "o", "\n1", "\n12345");

  it.each([
    ["depth", 2, "too-deep", sample],
    ["parts", 3, "too-many-parts", sample],
    ["headFields", 2, "too-many-fields", sample],
    ["headBytes", OPEN.length, "head-too-large", sample],
    ["totalBytes", sample.length, "body-too-large", sample],
    ["bufferedBytes", 5, "body-too-large", sample],
    ["partBytes", 5, "body-too-large", flat],
    ["partBytes", 5, "body-too-large", "A: 1\n\n12345"],
  ])("takes %s at %i, and past it fails and releases", async (limit, most, code, message) => {
    expect(await readTree(message, { engine, limits: { [limit]: most } })).toEqual(
      await readTree(message, { engine }),
    );
    const { stream, seen } = stalling(message);
    const past = readTree(stream, { engine, lenient: true, limits: { [limit]: most - 1 } });
    await expect(past).rejects.toMatchObject({ code, limit });
    expect(seen.cancels).toBe(1);
  });

  it.each([
    ["multiparts", inMultipart],
    ["messages", forwarded],
  ])("nests %s 32 deep by default", async (_, wrap) => {
    expect(JSON.stringify(await readTree(nested(32, wrap), { engine }))).toContain('"content":"x"');
    const message = nested(33, wrap);
    await expect(readTree(message, { engine })).rejects.toMatchObject({
      code: "too-deep",
      offset: message.lastIndexOf(wrap === forwarded ? "\nx" : "--b0\n"),
    });
  });

  it("takes a head of up to 1 MiB", async () => {
    const message = (bytes: number) => `A: ${"a".repeat(bytes - 5)}\n\n`;
    expect((await readTree(message(2 ** 20), { engine })).fields).toHaveLength(1);
    const past = readTree(message(2 ** 20 + 1), { engine });
    await expect(past).rejects.toMatchObject({ limit: "headBytes" });
  });

  it("counts an mbox line in offsets", async () => {
    const { warnings } = await readTree("From a\r\nA : 1\r\n\r\n", { engine });
    expect(warnings).toEqual([["space-before-colon", 9]]);
  });
});
