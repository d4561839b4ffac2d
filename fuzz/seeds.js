// Valid inputs to start from, as byte strings.

import { FIELD_TABLE } from "../test/support/field-table.js";

const crlf = (...lines) => lines.join("\r\n");
const rows = (text) => text.trim().split(/\n\s*/);
const DAY = "Sun, 09 Sep 2001 01:46:40 GMT";
const CHUNKED = crlf("Transfer-Encoding: chunked", "", '3;a="b"', "abc", "A", "0123456789", "0");
const UPGRADE = crlf("Connection: upgrade", "Upgrade: h2c");
const NEXT = crlf("GET /next HTTP/1.1", "Host: h", "", "");

export const MESSAGES = [
  crlf("GET /a?b HTTP/1.1", "Host: h", "Accept: */*", "Cookie: a=1", "cookie: b=2", "X:", "", ""),
  crlf("POST / HTTP/1.1", "Host: h", "Content-Length: 3", "", "abcGET / HTTP/1.0", "", ""),
  crlf("PUT http://h/ HTTP/1.1", "Host: h:80", CHUNKED, "Sum: 1", "", "GET / HTTP/1.0", "", ""),
  crlf("POST / HTTP/1.0", "Connection: keep-alive", "Content-Length: 1", "", "a"),
  crlf("GET / HTTP/1.1", "Host: h", "Connection: upgrade", "Upgrade: websocket", "", ""),
  crlf("CONNECT h:443 HTTP/1.1", "Host: h", "", "OPTIONS * HTTP/1.1", "Host: h", "", ""),
  crlf("CONNECT h:443 HTTP/1.1", "Host: h:443", "Content-Length: 3", "", `abc${NEXT}`),
  crlf("CONNECT h:443 HTTP/1.1", "Host: h", "", NEXT.replace("GET", "UNKNOWN")),
  crlf("CONNECT [::1]:443 HTTP/1.1", "Host: [::1]:443", CHUNKED, "", NEXT),
  crlf("CONNECT h:443 HTTP/1.0", "Content-Length: 0", "", "\x16\x03\x01"),
  crlf("POST / HTTP/1.1", "Host: h", UPGRADE, "Content-Length: 3", "", `abc${NEXT}`),
  crlf("POST / HTTP/1.1", "Host: h", UPGRADE, CHUNKED, "", NEXT),
  crlf("GET / HTTP/1.0", UPGRADE, "Connection: keep-alive", "", NEXT),
  crlf("GET / HTTP/1.1", "Host: h", `Proxy-${UPGRADE}`, "", NEXT),
  crlf("GET / HTTP/1.1", "Host: h", "Connection: close,\tupgrade\t", "Upgrade: h2c", "", NEXT),
  crlf("GET / HTTP/1.1", "Host: h", "Connection: upgrade", "Upgrade:", "", NEXT),
  crlf("GET @b.test/ HTTP/1.1", "Host: h", "", ""),
  crlf("OPTIONS * HTTP/1.1", "Host: a@b/c", "", ""),
  crlf("PUT / HTTP/1.1", "Host: h", CHUNKED.replace("3;", `3;${"e".repeat(150)};`), "", NEXT),
  crlf("OPTIONS rtsp://h/ RTSP/1.0", "CSeq: 1", "", "BYE sip:a@h SIP/2.0", "", ""),
  crlf("PUT / HTTP/1.1", "Host: h", "Transfer-Encoding: chunked", "", "1 ", "a", "0", "", ""),
  crlf("PUT / HTTP/1.1", "Host: h", "Content-Length: 1", "Content-Length: 1", CHUNKED, "", ""),
  crlf("HTTP/1.1 200 OK", "Content-Length: 1, 1", "Transfer-Encoding: identity", "", "a"),
  crlf(
    "POST / HTTP/1.1",
    "Host: h",
    "A: x\t\xc3\xa9\xc3\xa9",
    "Content-Length: 2",
    "B: 00",
    "",
    "ab",
  ),
  "GET  / HTTP/1.1\nHost : h\nX: a\n b\xe9\nno colon\n\n",
  crlf("HTTP/1.1 200 OK", `Date: ${DAY}`, "Set-Cookie: a=1", "Content-Length: 3", "", "abc"),
  crlf("HTTP/1.1 100 Continue", "", "HTTP/1.1 200 OK", CHUNKED, "", ""),
  crlf("HTTP/1.1 199 ", "Content-Length: 19", "", "HTTP/1.1 200 OK", "", ""),
  crlf("HTTP/1.1 200 OK", CHUNKED.replace("chunked", "chunked\t"), "", ""),
  crlf("HTTP/1.1 304 ", "Content-Length: 3", "", "HTTP/1.0 200", "X: a", " b", "", "to the end"),
  crlf("HTTP/1.1 101 Switching", "Connection: upgrade", "Upgrade: h2c", "", "frames"),
  crlf("HTTP/1.1 101 Switching", UPGRADE, "Content-Length: 3", "", "frames"),
  crlf("HTTP/1.1 101 Switching", UPGRADE, CHUNKED, "", "frames"),
  crlf("HTTP/1.1 101 Switching", "Upgrade: h2c", "", "HTTP/1.1 200 OK", "", ""),
  crlf("HTTP/1.1 426 Upgrade Required", UPGRADE, "Content-Length: 3", "", "abc"),
  crlf("HTTP/1.0 200 OK", CHUNKED, "", ""),
  crlf("ICY 200 OK", "icy-name: a", "", "audio"),
  crlf("RTSP/1.0 200 OK", "Content-Length: 1", "", "aSIP/2.0 180 Ringing", "", ""),
  crlf("HTTP/1.1 200 OK", "Transfer-Encoding: gzip", "Connection: close", "", "abc"),
];

const field = (name, ...rest) =>
  crlf("--b", `Content-Disposition: form-data; name="${name}"${rest.join("\r\n")}`);
const BASE64 = crlf("Content-Transfer-Encoding: base64", "", "YWJjZGVmZ2hpamtsbW5vcHFy", "w6k=");
const QUOTED = crlf("Content-Transfer-Encoding: quoted-printable", "", "a=C3=A9 =", "b  ", "c");
const NESTED = crlf(
  "Content-Type: multipart/mixed; boundary=c",
  "",
  "--c",
  "",
  "x",
  "--c",
  BASE64,
  "--c--",
);

export const BODIES = [
  crlf(
    field("a", "", "", "1"),
    field("b", "", "", ""),
    field("c", "", "", "\xc3\xa9"),
    "--b--",
    "",
  ),
  crlf(field("f", '; filename="a%22.txt"', "Content-Type: text/plain", "", "x", "--bb"), "--b--"),
  crlf(field("_charset_", "", "", "shift_jis"), field("t", "", "", "\x93\xfa"), "--b--", "end"),
  crlf("preamble", field("a", "", BASE64), field("q", "", QUOTED), "--b-- \t", ""),
  crlf(field("n", "", NESTED), field("f", "; filename*=utf-8''%C3%A9", "", "y"), "--b--", ""),
  crlf(field("a", "", "", "1"), field("b", "", "", "2"), "--b--", "").replaceAll(
    "--b",
    "------WebKitFormBoundary0123456789abcdef",
  ),
  "--b \nContent-Disposition: form-data;\n name=a\n\n1\n--b\n\nSubject: s\n\nx\n--b--\n",
];

export const URLENCODED = ["a=1&b=%C3%A9+x&&c&_charset_=latin1&d=%e9%"];

export const MAIL = [
  'Content-Type: "multipart/related"; x=a(b; boundary=b\nstray\nA: 1\n\n--b\nContent-Type: multipart/alternative; boundary=b\n\n--b\nContent-Type: text/plain; format=flowed; delsp=yes\n\n> a \n> b\n--b\nContent-Type: text/html\n\n<img src="cid:i">\n--b--\n--b\nContent-Type: image/png\nContent-ID: <i>\nContent-Transfer-Encoding: x-uuencode\n\nbegin 644 a\n#0V%T\n`\nend\n--b--\n',
  crlf(
    "From: a@b",
    "Subject: =?utf-8?q?a?=",
    " b",
    "Content-Type: text/plain; charset=utf-7",
    "",
    "+AGE-",
  ),
  `From a@b Sun Sep  9 01:46:40 2001\n${QUOTED.replaceAll("\r", "")}`,
  crlf("Content-Type: message/rfc822", "", NESTED),
  crlf(
    "Content-Type: message/rfc822",
    "Content-Transfer-Encoding: quoted-printable",
    "",
    QUOTED,
    "=4",
  ),
  crlf("Content-Type: message/rfc822", "Content-Transfer-Encoding: base64", "", btoa(NESTED)),
  crlf("Content-Disposition: attachment; filename*0*=utf-8''%C3; filename*1*=%A9", BASE64),
  ...BODIES.slice(3, 5).map((body) => crlf("Content-Type: multipart/mixed; boundary=b", "", body)),
  crlf("Content-Type: multipart/digest; boundary=b", "", BODIES.at(-1)),
];

export const MAILBOXES = [
  "\xef\xbb\xbfFrom - Sun Sep 09 01:46:40 2001\nA: 1\nb\nC: 2\n\n>From a\n\nFrom b Sun Sep  9 01:46:40 2001\n\n",
  crlf(
    "A: 1",
    "b c: 2",
    "",
    "From 1@x Sun Sep 09 01:46:40 +0000 2001",
    ">>From a",
    "From b",
    "",
    "",
  ),
];

/** Syntax that the manual's examples do not show. */
const RARER_FIELDS = rows(String.raw`
  accept:text/html;level=1;q=0.5, text/*, */*;q=0
  acceptCharset:utf-8, *;q=0.1
  acceptEncoding:gzip;q=1.0, identity;q=0
  acceptLanguage:en-GB, de;q=0.8, *;q=0.1
  authorization:Digest username="a\"b", nc=1
  proxyAuthorization:Basic YTpi
  x:YTpi
  cacheControl:max-age=1, private="a, b", no-store, max-stale, x=y
  contentDisposition:attachment; filename="a b"; filename*=UTF-8'en'%C3%A9
  contentDisposition:inline; filename*0="=?utf-8?q?a?="; filename*1*=%41 (c)
  contentMd5:1B2M2Y8AsgTpgAmY7PhCfg==
  contentRange:bytes 0-9/100
  contentRange:bytes */100
  contentType:text/html; charset=utf-8; a="b\"c"
  cookie:a=1; b="2"; c=%20
  expires:Sunday, 09-Sep-01 01:46:40 GMT
  lastModified:Sun Sep  9 01:46:40 2001
  ifModifiedSince:${DAY}; length=1
  forwarded:for="[::1]:80";proto=https, for=_a;by=unknown
  from:A <a@b.test>
  host:[::1]:80
  host:a.test:8080
  ifMatch:"a", W/"b"
  link:</a>; rel="next last"; title*=UTF-8''%C3%A9, <b>; rel=x; crossorigin
  location:https://a.test/b#c
  pragma:no-cache, a=b
  range:bytes=0-9, 5-, -3
  server:a/1 (b (c) \)) d
  userAgent:Mozilla/5.0 (X11; Linux) Gecko/1
  setCookie:a=1; Expires=${DAY}; Max-Age=1; Domain=.a.test; Path=/; Secure; HttpOnly; SameSite=Lax
  setCookie:__Host-a="b"; Partitioned; Priority=High, c=d
  strictTransportSecurity:max-age="1"; includeSubDomains; preload
  te:trailers, gzip;q=0.5
  vary:Accept, *
  via:1.1 a:80 (b), HTTP/1.0 c
  warning:110 a:80 "stale" "${DAY}", 199 - "x"
  wwwAuthenticate:Basic realm="a", charset=UTF-8, Negotiate YQ==, Bearer
  proxyAuthenticate:Basic realm=a
  altSvc:http%2F1.1="[::1]:80"; persist=1; v="1,2", clear
  contentSecurityPolicy:sandbox; script-src 'nonce-YQ==' a.test/b;, sandbox
  keepAlive:timeout="5"; max=1, a, b=c
  prefer:wait = 1; a; b="c", d=""
  secWebSocketExtensions:a; b="1"; c, a
  serverTiming:a;dur=-1e3;x=y, b
  xForwardedFor:[::1]:80, 1.2.3.4:5, unknown, "a
`);

export const FIELDS = [
  ...FIELD_TABLE.map(({ name, value }) => `${name}:${value}`),
  ...RARER_FIELDS,
];

export const MAIL_FIELDS = rows(String.raw`
  to:"A, \"B" <a@b.test>, c@[1.2.3.4] (C), G: d@e, "f g"@h;, <@r,@s:i@j>
  from:=?utf-8?q?=C3=A9?= J. Doe <a.b@c>
  sender:a@b
  bcc:undisclosed:;
  date:Sun, 9 Sep 2001 01:46:40 +0530 (IST)
  date:9 Sep 01 01:46 EST
  messageId:<a.b@c>
  contentId:<a>
  references:<a@b> (c) <"d"@[e]>
  inReplyTo:your note <a@b>
  returnPath:<a@b> (c)
  listId:"A, b" (c) <a.b>
  listUnsubscribe:<https://a/b?c,d>, (e) <mailto:f@g>
  received:from a (b [1.2.3.4]) by c (d) via e with f g id h for <i@j>; 9 Sep 2001 01:46 +0000
  authenticationResults:a 1; spf=pass (b) smtp.mailfrom="c d"@e; dkim/1=fail reason="f" header.d=g
  dkimSignature:v=1; d=a; h=from : to; b=YW Jj;
`);

export const DELIVERY_REPORTS = [
  crlf(
    "Reporting-MTA: dns; a",
    "",
    "Final-Recipient: rfc822; <a@b>",
    "Action: failed",
    "Status: 5.1.1",
  ),
  crlf(
    "Original-Recipient: utf-8; \\x{E9}@b",
    "Diagnostic-Code: smtp; 550 5.1.1",
    " a",
    "Remote-MTA: b",
  ),
];

export const STRUCTURED = rows(String.raw`
  a=1, b;c=?0, d=(1.5 "x\"" t/k);e=:YQ==:
  (a b);q=-0.001, @1000, %"%c3%a9"
  123456789012.123;*a=999999999999999
`);

export const TEXTS = [
  "utf-8:=?utf-8?Q?5_=E2=82?= =?UTF-8*en?b?rA==?= \xc3\xa9",
  "latin1:iso-8859-1'en'%A3%20\x80",
  "ks_c_5601-1987:\x8c\x63\xb9\xe6 =?uhc?b?jGO?= =?uhc?b?55g==?=",
  "cp50221:\x1b$BF|\x1b(B\x1b(I1\x0e2\x0f\x1b$(D0!\x1b(B",
  "us-ascii:=?utf-8?q?=C?= =?utf-8?q?3=A9?= \xc3\xa9\xe2\x82",
  "utf-7:a+AOk-+-=?utf-7?q?+2D3eAA?=",
  "utf-16:\xfe\xff\0a\xd8\x3d\xde\0",
  "iso-2022-jp:\x1b$BF|\x1b(B",
  ...["shift_jis", "euc-jp", "euc-kr", "big5", "gb18030", "iso-8859-16", "x-user-defined"].map(
    (label) => `${label}:\x93\xfa\xb0\xa1\x81\x30\x81\x30 =?${label}?q?=B0=A1?=`,
  ),
];

export const TO_WRITE = [
  "GET|/a|X-Name|a value",
  "POST|*|Content-Length|3",
  "PUT|/|Transfer-Encoding|gzip, chunked",
  `a|\xc3\xa9.txt|Subject|${"many words ".repeat(12)}`,
];
