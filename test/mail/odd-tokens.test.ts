import { expect, it } from "vitest";
import { parseMessage } from "../../src/mail/index";
import { describeEngines } from "../support/engines";

describeEngines("one odd token in mail", (engine) => {
  const read = (fields) => parseMessage(`${fields}\n\n`, { engine });

  it.each([
    ['"text/html"; charset=x', "text/html", { charset: "x" }],
    ['"text/html; charset=x"', "text/html", { charset: "x" }],
    ["<text/html>; charset=x", "text/html", { charset: "x" }],
    ["'text/html'", "text/html", {}],
    ['text/html"; charset=x', "text/html", { charset: "x" }],
    ["text/html); charset=x", "text/html", { charset: "x" }],
    ["text/html, charset=x", "text/html", { charset: "x" }],
    ["text/html junk; charset=x", "text/html", { charset: "x" }],
    ["text/html (open; charset=x", "text/html", { charset: "x" }],
    ["text/html (a; b=c); charset=x", "text/html", { charset: "x" }],
    ["text/html; charset=x (open", "text/html", { charset: "x" }],
    ["text/html; =y; ; charset=x", "text/html", { charset: "x" }],
    ['a/b; x="1" (open; name="a;b=c"', "a/b", { x: "1", name: "a;b=c" }],
    ['a/b; x="1; name="a.txt"', "a/b", { x: "1", name: "a.txt" }],
    ['a/b; x=1"; name="a.txt"', "a/b", { x: '1"', name: "a.txt" }],
    ["a/b; name=(1).txt; x=y", "a/b", { name: "(1).txt", x: "y" }],
    ["a/b; name=a (1.txt", "a/b", { name: "a (1.txt" }],
    ['a/b; name=(comment) "a.txt"', "a/b", { name: "a.txt" }],
    ["multipart/mixed; x=a(b; boundary=c", "multipart/mixed", { x: "a(b", boundary: "c" }],
    ["multipart/mixed; boundary=a(b;", "multipart/mixed", { boundary: "a(b" }],
    ['multipart/mixed; x="a; boundary=c', "multipart/mixed", { x: "a", boundary: "c" }],
  ])("costs nothing else of Content-Type: %s", async (value, type, params) => {
    const { contentType } = await read(`Content-Type: ${value}`);
    expect({ ...contentType, params: { ...contentType.params } }).toEqual({ type, params });
  });

  it.each([
    '"attachment"; filename=a.txt',
    '"attachment; filename=a.txt"',
    "attachment, filename=a.txt",
    "attachment: filename=a.txt",
    "attachment]; filename=a.txt",
    "attachment; size=(1; filename=a.txt",
    "=?utf-8?q?attachment=3B_filename=3Da.txt?=",
    'attachment; filename=""\nContent-Type: a/b; name=a.txt',
    'attachment; filename=" "\nContent-Type: a/b; name=a.txt',
  ])("costs nothing else of Content-Disposition: %j", async (value) => {
    expect(await read(`Content-Disposition: ${value}`)).toMatchObject({
      disposition: "attachment",
      filename: "a.txt",
    });
  });

  it("takes an empty name for none", async () => {
    expect((await read('Content-Type: text/plain; name=""')).isFile).toBe(false);
  });
});
