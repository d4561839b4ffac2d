import { expect, it } from "vitest";
import { DAY, day, describeFields, FIELDS } from "./examples";

const auth = (scheme: string, params = {}) => ({ scheme, params });
const token = (scheme: string, token68: string) => ({ scheme, token68, params: {} });
const a1 = { name: "a", value: "1" };

describeFields("wwwAuthenticate proxyAuthenticate", {
  valid: [
    [
      'Negotiate, Digest realm="a, b", qop="auth", NTLM TQ==',
      [auth("negotiate"), auth("digest", { realm: "a, b", qop: "auth" }), token("ntlm", "TQ==")],
    ],
    ["BASIC Realm = c,, x=y", [auth("basic", { realm: "c", x: "y" })], 'Basic realm="c", x=y'],
  ],
  tolerated: [
    ['Bearer realm="a" error="b"', [auth("bearer", { realm: "a", error: "b" })]],
    ["Basic realm=my shop, realm=b", [auth("basic", { realm: "my shop" })]],
  ],
  unwritable: [[auth("a, b")], [auth("basic", { realm: "\n" })]],
});

describeFields("authorization proxyAuthorization", {
  valid: [
    ["Bearer a.b-c_d", token("bearer", "a.b-c_d")],
    ["Digest username*=UTF-8''%C3%A9, qop=auth", auth("digest", { username: "é", qop: "auth" })],
  ],
  tolerated: [["Key id:secret!", token("key", "id:secret!")]],
  refused: ["", "Bearer a b", "Bearer a, Bearer b"],
  unwritable: [
    token("bearer", "a, b"),
    token("bearer", ""),
    token("bearer", "a=b"),
    token("bearer", "a\r\nb"),
    auth("digest", { username: "a", "username*": "UTF-8''b" }),
    { ...token("x", "a"), params: { b: "c" } },
  ],
});

describeFields("cookie", {
  valid: [
    [
      'a=1; b="x=="; a=%20',
      [
        ["a", "1"],
        ["b", '"x=="'],
        ["a", "%20"],
      ],
    ],
  ],
  tolerated: [
    [
      "a = 1 2;;bare",
      [
        ["a", "1 2"],
        ["", "bare"],
      ],
    ],
    ["", []],
  ],
  unwritable: [[], [["a", "1; b=2"]], [["a=b", "1"]]],
});

describeFields("setCookie", {
  valid: [
    [
      `a=1; Expires=${DAY}; Max-Age=5; Domain=a.test; Path=/; Secure; HttpOnly; SameSite=Lax; Partitioned`,
      {
        ...a1,
        expires: day,
        maxAge: 5,
        domain: "a.test",
        path: "/",
        secure: true,
        httpOnly: true,
        sameSite: "lax",
        partitioned: true,
      },
    ],
    ["a=1; priority=High", { ...a1, priority: "high", extensions: { priority: "High" } }],
  ],
  tolerated: [
    [
      "a=1;expires=11-Jul-00 18:23:51;domain=.A.test;max-age=-1;",
      { ...a1, expires: day, domain: "a.test", maxAge: -1 },
    ],
    ["a=1; Expires=never; Max-Age=1s; SameSite=maybe", a1],
  ],
  refused: ["", "bare", "a=1\0"],
  unwritable: [
    { ...a1, value: "1; Secure" },
    { ...a1, path: "/; Secure" },
    { ...a1, domain: "a b" },
    { ...a1, sameSite: "maybe" },
    { ...a1, extensions: { domain: "b.test" } },
  ],
});

describeFields("strictTransportSecurity", {
  valid: [
    [
      "max-age=1; includeSubDomains; preload",
      { maxAge: 1, includeSubDomains: true, preload: true },
    ],
    [
      '; x="y;"; MAX-AGE = "0";',
      { maxAge: 0, includeSubDomains: false, preload: false },
      "max-age=0",
    ],
  ],
  tolerated: [
    ["max-age=1, max-age=2; preload", { maxAge: 1, includeSubDomains: false, preload: false }],
  ],
  refused: [
    "",
    "preload",
    "max-age",
    "max-age=-1",
    "max-age=1; max-age=1",
    "max-age=1 preload",
    "max-age=1; includeSubDomains=1",
  ],
  unwritable: [
    {},
    { maxAge: -1 },
    { maxAge: 1, includeSubdomains: true },
    { maxAge: 1, include_subdomains: true, includeSubDomains: undefined },
  ],
});

it.each([false, undefined])("a misspelt includeSubDomains that is %j loses nothing", (off) => {
  expect(
    FIELDS.strictTransportSecurity.format({ maxAge: 1, includeSubdomains: off } as never),
  ).toBe("max-age=1");
});

it.each(["wwwAuthenticate", "authorization"])("%s holds no comments, even in mail", (name) => {
  expect(FIELDS[name].tryParse("a (b)", { dialect: "mime", strict: true })).toBeUndefined();
});

describeFields("from", {
  valid: ["a@b.test", '"a b"@[192.0.2.1]', "A. B (c) <a@b.test>", "<@r.test:a@b.test>"].map(
    (text) => [text, text],
  ),
  tolerated: ["bot(at)b.test", "<,a@b.test>", "a@b.test, c@d.test"].map((text) => [text, text]),
  refused: ["", "a\n@b.test"],
  unwritable: ["", "a@b.test\r\nX: 1"],
});

describeFields("userAgent server", {
  valid: [
    [
      "A/1 (b (c); d) E (\\))",
      [{ product: "A", version: "1" }, { comment: "b (c); d" }, { product: "E" }, { comment: ")" }],
    ],
  ],
  tolerated: [
    ["A:1(open", [{ product: "A:1" }, { comment: "open" }]],
    ["", []],
  ],
  unwritable: [
    [{ product: "a/1" }],
    [{ product: "a(" }],
    [{ product: "a b" }],
    [{ product: "a", version: "" }],
  ],
});
