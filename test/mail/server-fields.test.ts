import fc from "fast-check";
import { expect, it } from "vitest";
import {
  authenticationResults,
  dkimSignature,
  listId,
  listUnsubscribe,
  parseDeliveryStatus,
  received,
  returnPath,
} from "../../src/mail/index";
import { parseErrorOf } from "../support/errors";
import "../support/seed";

const WHEN = "Tue, 1 Jul 2003 10:52:37 +0000 (UTC)";
const date = new Date("2003-07-01T10:52:37Z");
const outcomes = (text) =>
  authenticationResults.parse(text).results.map(({ method, result }) => `${method}=${result}`);

it.each([
  [
    "Postfix",
    "from by (a [192.0.2.1]) by b (Postfix) with ESMTP id 1 for <c@x>;",
    { from: "by", fromComment: "a [192.0.2.1]", by: "b", with: "ESMTP", id: "1", for: "c@x" },
  ],
  [
    "Exchange",
    "from a (::1) by b (::2) with Microsoft SMTP Server (version=TLS1_2) id 15.2 via Frontend Transport;",
    {
      from: "a",
      fromComment: "::1",
      by: "b",
      with: "Microsoft SMTP Server",
      id: "15.2",
      via: "Frontend Transport",
    },
  ],
  [
    "Exim",
    "from [::1] (helo=a) by b with esmtps tls TLS_AES (Exim 4.96) id 1 for c@x;",
    { from: "[::1]", fromComment: "helo=a", by: "b", with: "esmtps", id: "1", for: "c@x" },
  ],
  ["qmail", "(qmail 1 invoked by uid 2);", {}],
  ["a server that omits the semicolon", "by b with HTTP", { by: "b", with: "HTTP" }],
])("reads Received from %s", (_, text, hop) =>
  expect(received.parse(`${text} ${WHEN}`)).toEqual({ ...hop, date }),
);

it("reads Exchange's results, which have no authserv-id", () => {
  const text =
    "spf=pass (sender IP is ::1) smtp.mailfrom=a=b@x; x.test; dmarc=none action=none header.from=;compauth=pass reason=100";
  expect(authenticationResults.parse(text)).toEqual({
    authservId: "",
    results: [
      { method: "spf", result: "pass", properties: { "smtp.mailfrom": "a=b@x" } },
      { method: "dmarc", result: "none", properties: { action: "none", "header.from": "" } },
      { method: "compauth", result: "pass", reason: "100", properties: {} },
    ],
  });
});

it.each([
  "(; dkim=pass)",
  "((a); dkim=pass",
  "(\\); dkim=pass)",
  'a.b=c"; dkim=pass "@d',
  '; "; dkim=pass',
  ", b; dkim=pass",
])("takes no result from %j", (text) =>
  expect(outcomes(`a; spf=fail ${text}`)).toEqual(["spf=fail"]),
);

it("keeps the place of a line that cannot be read", () => {
  expect(dkimSignature.read({ "dkim-signature": ["d=a; d=b", "d=c; b=Y Q;"] })).toEqual([
    {},
    { d: "c", b: "YQ" },
  ]);
  expect(
    authenticationResults.read({ "authentication-results": ["a; (b); dkim=pass c)"] }),
  ).toEqual([{ authservId: "", results: [] }]);
});

it("reads lists and paths with no brackets", () => {
  expect(listId.parse("a.x (b)")).toEqual({ name: "", id: "a.x" });
  expect(returnPath.parse("a@x")).toBe("a@x");
  expect(listUnsubscribe.parse("mailto:a@x,https://x/a,b (<http://y>)")).toEqual([
    "mailto:a@x",
    "https://x/a,b",
  ]);
  expect(listUnsubscribe.parse("=?us-ascii?Q?=3Chttps=3A?= =?us-ascii?Q?//x=3E?=")).toEqual([
    "https://x",
  ]);
});

const host = fc.domain();
const text = fc.string({ unit: fc.constantFrom(...'a;=()"\\<>,é', " by ", "dkim=pass") });
const address = fc.emailAddress().filter((one) => !one.includes("=?"));
const check = fc.record({
  method: fc.constant("spf"),
  result: fc.constant("fail"),
  reason: text,
  properties: fc.record({ "header.d": text }),
});

it.each([
  { field: returnPath, values: fc.oneof(address, fc.constant("")) },
  { field: listId, values: fc.record({ name: text, id: host }) },
  { field: listUnsubscribe, values: fc.array(fc.webUrl(), { minLength: 1 }) },
  {
    field: received,
    values: fc.record({
      from: host,
      fromComment: text.map((one) => `a${one.replace(/ +/g, " ")}`),
      by: host,
      id: host,
      for: address,
      date: fc.constant(date),
    }),
  },
  {
    field: authenticationResults,
    values: fc.record({ authservId: text, results: fc.array(check) }),
  },
  { field: dkimSignature, values: fc.record({ d: host, b: fc.base64String() }) },
])("$field.name reads back what it writes", ({ field, values }) => {
  const { parse, format } = field as typeof returnPath;
  fc.assert(
    fc.property(values as fc.Arbitrary<never>, fc.boolean(), (value, strict) => {
      expect(parse(format(value), { strict })).toEqual(value);
    }),
  );
});

it.each(["\r\n", ""])("reads a bounce with %j between its groups", (gap) => {
  const report = [
    "Reporting-MTA: dns; m (n)\r\n",
    "Final-Recipient: RFC822; <a@x>\r\nAction: Failed\r\nDiagnostic-Code: smtp; 550-5.1.1 No\r\n550 such\r\n user\r\n",
    "Original-Recipient: rfc822;c@x\nFinal-Recipient: utf-8; \\x{E9}@x\nAction: delayed\nStatus: 4.0.0 (full)",
  ].join(gap);
  expect(parseDeliveryStatus(report)).toEqual({
    reportingMta: "m",
    recipients: [
      {
        address: "a@x",
        action: "failed",
        status: "5.1.1",
        diagnostic: "550-5.1.1 No 550 such user",
      },
      { address: "é@x", originalAddress: "c@x", action: "delayed", status: "4.0.0" },
    ],
  });
  const codeWith = (limits) => parseErrorOf(() => parseDeliveryStatus(report, { limits })).code;
  expect([codeWith({ parts: 1 }), codeWith({ headBytes: 9 })]).toEqual([
    "too-many-parts",
    "head-too-large",
  ]);
});
