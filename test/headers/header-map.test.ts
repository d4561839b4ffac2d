import { describe, expect, it } from "vitest";
import { HeaderMap } from "../../src/index";
import { fromBytes, head, lines, utf8 } from "../support/bytes";
import { describeEngines } from "../support/engines";
import { type Pair, parsers } from "../support/heads";

const written = (headers: HeaderMap) => fromBytes(headers.toBytes());

describeEngines("a parsed HeaderMap", (engine) => {
  const http = (...fields: string[]) =>
    parsers.block(head(...fields), { engine, lenient: true }).headers;
  const mime = (...fields: string[]) => parsers.mime(head(...fields), { engine }).headers;
  const repeats = ["A: 1", "Cookie: c=1", "Set-Cookie: s=1", "a: 2", "cookie: d", "set-cookie: t"];

  it("joins repeats by the rule of each HTTP field", () => {
    const headers = http(...repeats);
    expect(headers).toMatchObject({ size: 6, dialect: "http" });
    expect(headers.get("A")).toBe("1, 2");
    expect(headers.get("COOKIE")).toBe("c=1; d");
    expect(headers.get("Set-Cookie")).toBe("s=1");
    expect(headers.getAll("set-cookie")).toEqual(["s=1", "t"]);
  });

  it("gives the first of repeats in mime", () => {
    const headers = mime(...repeats);
    expect([headers.dialect, headers.get("a"), headers.get("cookie")]).toEqual([
      "mime",
      "1",
      "c=1",
    ]);
  });

  it("tells an empty field from an absent one", () => {
    const headers = http("Empty:");
    const views = (name: string) => [headers.has(name), headers.get(name), headers.getAll(name)];
    expect(views("empty")).toEqual([true, "", [""]]);
    expect(views("constructor")).toEqual([false, undefined, []]);
    expect(headers.text("absent")).toBeUndefined();
  });

  it("folds the case of ASCII letters only", () => {
    const headers = http("a^b: 1", "k: 2", "\xc9: 3", "x-y: 4");
    expect(["A^B", "K", "\xc9"].filter((name) => !headers.has(name))).toEqual([]);
    expect(["a~b", "\u212a", "\xe9", "x\ry", ""].filter((name) => headers.has(name))).toEqual([]);
  });

  it("decodes text as UTF-8, or else as windows-1252", () => {
    const headers = http(`A: ${utf8("Zürich à")}`, "B: Z\xfcrich \x80");
    expect([headers.text("a"), headers.text("b")]).toEqual(["Zürich à", "Zürich €"]);
  });

  it("decodes encoded words in mime alone, unless told", () => {
    const word = "=?utf-8?q?a?=";
    const [web, mail] = [http(`A: ${word}`), mime(`A: ${word}`)];
    expect([web.text("a"), mail.text("a")]).toEqual([word, "a"]);
    expect([web.text("a", { words: true }), mail.text("a", { words: false })]).toEqual(["a", word]);
  });

  it("gives Fetch Headers the bytes of a value, and takes them back", () => {
    const headers = http(`A: ${utf8("é")}`).toHeaders();
    expect([headers.get("a"), HeaderMap.from(headers).get("a")]).toEqual([utf8("é"), utf8("é")]);
  });

  it("converts to an object shaped like Node's req.headers", () => {
    const object = http(...repeats, "__proto__: p").toObject();
    expect(Object.getPrototypeOf(object)).toBeNull();
    expect(Object.entries(object)).toEqual([
      ["a", "1, 2"],
      ["cookie", "c=1; d"],
      ["set-cookie", ["s=1", "t"]],
      ["__proto__", "p"],
    ]);
  });

  it("converts to Fetch Headers and to JSON", () => {
    const headers = http(...repeats).toHeaders();
    expect([headers.get("a"), headers.get("cookie")]).toEqual(["1, 2", "c=1; d"]);
    expect(headers.getSetCookie()).toEqual(["s=1", "t"]);
    expect(JSON.stringify(http("A: 1", "a: 2"))).toBe('[["A","1"],["a","2"]]');
  });

  it("keeps the bytes of untouched lines through edits, faults included", () => {
    const headers = http("A: 1", "b :2 \n\t3", "stray", "C: 4", "a: 5");
    headers.set("a", "new");
    headers.delete("c");
    headers.append("B", "6");
    expect(written(headers)).toBe(lines("a: new", "b :2 \n\t3", "stray", "B: 6"));
  });

  it.each(["A: 1", "A: 1\r"])("ends the last line %j before it appends another", (input) => {
    const { headers } = parsers.block(input, { engine });
    headers.append("B", "2");
    expect(written(headers)).toBe(lines("A: 1", "B: 2"));
  });

  it("does not let a skipped line become the fold of a new one", () => {
    const headers = http("A: 1", "stray", " more", "B: 2");
    headers.set("A", "new");
    expect(parsers.block(written(headers), { engine, lenient: true }).headers.get("a")).toBe("new");
  });

  it("has an iterator that stays done", () => {
    const pairs = parsers.block(head("A: 1"), { engine }).headers[Symbol.iterator]();
    const done = { value: undefined, done: true };
    expect([...pairs, pairs.next(), pairs.next()]).toEqual([["A", "1"], done, done]);
  });

  it("iterates over a snapshot", () => {
    const headers = http("A: 1", "B: 2");
    const seen: string[] = [];
    for (const [name] of headers) {
      if (seen.push(name) > 2) break;
      headers.delete("b");
      headers.append("C", "3");
    }
    expect(seen).toEqual(["A", "B"]);
  });

  it("folds a new mime line at 78 columns, and never an HTTP one", () => {
    const value = Array(60).fill("word").join(" ");
    const [mail, web] = [mime(), http()];
    for (const headers of [mail, web]) headers.set("Subject", value);
    expect(written(web)).toBe(lines(`Subject: ${value}`));
    for (const line of written(mail).split("\r\n")) expect(line.length).toBeLessThanOrEqual(78);
    expect(parsers.mime(written(mail), { engine }).headers.get("subject")).toBe(value);
  });
});

describe("a new mime line", () => {
  const x = (length: number) => "x".repeat(length);

  it.each([
    ["that just fits stays whole", "A", `${x(70)} ${x(4)}`, [`A: ${x(70)} ${x(4)}`]],
    ["that is one too long folds", "A", `${x(70)} ${x(5)}`, [`A: ${x(70)}`, ` ${x(5)}`]],
    [
      "fills its later lines too",
      "A",
      `${x(75)} ${x(75)} y z`,
      [`A: ${x(75)}`, ` ${x(75)} y`, " z"],
    ],
    ["folds before a first word that then fits", "A", x(77), ["A:", ` ${x(77)}`]],
    ["does not fold before a first word that never fits", "A", x(78), [`A: ${x(78)}`]],
    ["folds before a later word that never fits", "A", `y ${x(78)}`, ["A: y", ` ${x(78)}`]],
    ["with no value does not fold", x(78), "", [`${x(78)}: `]],
  ])("%s", (_, name, value, expected) => {
    expect(written(HeaderMap.from([[name, value]], { dialect: "mime" }))).toBe(lines(...expected));
  });
});

describe.each(["set", "append"] as const)("HeaderMap's %s", (method) => {
  it("trims outer space, and takes numbers, tabs and high bytes", () => {
    const headers = new HeaderMap();
    headers[method]("A", " \tx\t\xff\xa0 ");
    headers[method]("B", 0);
    expect(written(headers)).toBe(lines("A: x\t\xff\xa0", "B: 0"));
  });

  it.each([
    ...["", "A B", "A:", "A\r\nB", "A\n", "é", "(A)"].map((name) => [name, "1"]),
    ...["1\r\nB: 2", "1\n", "\r1", "\0", "\x1b[2J", "\x7f", "€"].map((value) => ["A", value]),
    ["A", undefined],
    [1, "1"],
  ])("refuses %j: %j and changes nothing", (name, value) => {
    const headers = HeaderMap.from({ A: "old" });
    expect(() => headers[method](name as string, value as string)).toThrow(TypeError);
    expect(written(headers)).toBe(lines("A: old"));
  });

  it("says how to write text", () => {
    expect(() => new HeaderMap()[method]("A", "€")).toThrow(/encode/i);
  });
});

describe("HeaderMap.from", () => {
  const pairs: Pair[] = [
    ["a", "1"],
    ["set-cookie", "s=1"],
    ["set-cookie", "t=2"],
  ];

  it.each([
    ["pairs", pairs],
    ["rawHeaders", pairs.flat()],
    ["Fetch Headers", new Headers(pairs)],
    ["an object", { a: "1", absent: undefined, "set-cookie": ["s=1", "t=2"] }],
    ["HTTP/2 fields", { ":path": "/", a: "1", "set-cookie": ["s=1", "t=2"] }],
    ["a HeaderMap", HeaderMap.from(pairs)],
  ])("takes %s, as the constructor does", (_, source) => {
    expect([...HeaderMap.from(source)]).toEqual(pairs);
    expect([...new HeaderMap(source)]).toEqual(pairs);
  });

  it("makes an independent copy", () => {
    const original = HeaderMap.from(pairs);
    HeaderMap.from(original).set("a", "2");
    expect([...original]).toEqual(pairs);
  });

  it("takes a dialect, which decides what a name may hold", () => {
    expect(HeaderMap.from({ "X(1)": "a" }, { dialect: "mime" }).dialect).toBe("mime");
    expect(() => HeaderMap.from({ "X(1)": "a" })).toThrow(TypeError);
  });

  it("gives the dialect to an empty map, and to a copy of another", () => {
    expect(new HeaderMap(undefined, { dialect: "mime" }).dialect).toBe("mime");
    expect(HeaderMap.from(HeaderMap.from(pairs), { dialect: "mime" }).dialect).toBe("mime");
  });

  it("shares nothing between empty maps", () => {
    new HeaderMap().set("A", "1");
    expect([...new HeaderMap()]).toEqual([]);
  });

  it("tells rawHeaders by their first name", () => {
    expect([...HeaderMap.from(["a", 1])]).toEqual([["a", "1"]]);
    expect([...HeaderMap.from({ 0: "a" })]).toEqual([["0", "a"]]);
  });

  it.each([[null], ["a: 1"], [[["a", "1", "2"]]], [new Set(["ab"])]])(
    "asks for pairs, not %j",
    (source) => {
      expect(() => HeaderMap.from(source)).toThrow(/pair/);
    },
  );

  it("stores decoded text as UTF-8, and byte strings as they are", () => {
    const headers = HeaderMap.from({ text: "é€", bytes: "\xe9\x01" });
    expect(headers.toObject()).toEqual({ text: utf8("é€"), bytes: "\xe9\x01" });
  });

  it.each([[{ a: "1\r" }], [{ a: "1\nb: 2" }], [{ a: "\0" }], [{ "a b": "1" }], [["odd"]]])(
    "refuses %j",
    (source) => expect(() => HeaderMap.from(source)).toThrow(TypeError),
  );
});
