import { expect, it } from "vitest";
import { formatRequest, parseHeaders, parseRequest } from "../../src/index";
import { fromBytes, toBytes } from "../support/bytes";
import { describeEngines } from "../support/engines";

describeEngines("editing a head", (engine) => {
  const parse = (text) => parseHeaders(toBytes(text), { engine, dialect: "mime" }).headers;

  it("prepends a line that look-ups find first", () => {
    const headers = parse("A: 1\r\nB: 2\r\n");
    headers.prepend("b", 0);
    expect([headers.size, headers.get("B"), headers.getAll("B")]).toEqual([3, "0", ["0", "2"]]);
    headers.set("B", 3);
    expect(fromBytes(headers.toBytes())).toBe("B: 3\r\nA: 1\r\n");
    expect(() => headers.prepend("C", "1\r\nD: 2")).toThrow(TypeError);
  });

  it.each(["\n", "\r\n"])("ends new and folded lines in %j, as the block does", (end) => {
    const word = "w".repeat(60);
    const headers = parse(`A: 1${end}`);
    headers.delete("A");
    headers.append("B", `${word} ${word}`);
    headers.prepend("C", 1);
    headers.set("D", 2);
    expect(fromBytes(headers.toBytes())).toBe(
      ["C: 1", `B: ${word}`, ` ${word}`, "D: 2", ""].join(end),
    );
  });

  it("still formats a request with CRLF", () => {
    const head = parseRequest("GET / HTTP/1.1\nHost: a\n\n", { engine, lenient: true });
    head.headers.prepend("Via", "1.1 b");
    expect(fromBytes(formatRequest(head))).toBe("GET / HTTP/1.1\r\nVia: 1.1 b\r\nHost: a\r\n\r\n");
  });

  it("finds the field after a byte order mark, which stays first", () => {
    const text = "\xef\xbb\xbfBcc: a\nTo: b\n";
    const headers = parse(text);
    expect([headers.get("bcc"), fromBytes(headers.toBytes())]).toEqual(["a", text]);
    headers.delete("Bcc");
    headers.prepend("A", 1);
    expect(fromBytes(headers.toBytes())).toBe("\xef\xbb\xbfA: 1\nTo: b\n");
  });
});
