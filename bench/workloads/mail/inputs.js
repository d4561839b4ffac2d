// Mail as it reaches a mailbox. Nothing here needs Node.
import { encode, randomBytes, seededIntegers } from "../multipart/inputs.js";

const BOUNDARY = "000000000000a3f1c20612b4e7d9";

function base64Lines(size) {
  const binary = Array.from(randomBytes(size), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).match(/.{1,76}/g);
}

const signature = (name, tags) => [
  `${name}: ${tags}; a=rsa-sha256; c=relaxed/relaxed; d=example.org; s=mail;`,
  "\th=to:subject:message-id:date:from:mime-version:references:in-reply-to;",
  `\tbh=${base64Lines(32)};`,
  `\tb=${base64Lines(256).join("\r\n\t ")}`,
];

const received = (from, by, second) => [
  `Received: from ${from} (${from} [192.0.2.${second}])`,
  `\tby ${by} (Postfix) with ESMTPS id 4Tq8Zk1mXyz9s${second}`,
  `\tfor <accounts@example.com>; Tue, 12 Mar 2024 09:14:${second} +0000 (UTC)`,
];

function head(contentType) {
  const lines = [
    "Return-Path: <reports@example.org>",
    "Delivered-To: accounts@example.com",
    ...received("mx.example.com", "store.example.com", 27),
    ...received("out.example.org", "mx.example.com", 25),
    ...received("desk.example.org", "out.example.org", 22),
    "Authentication-Results: mx.example.com; dkim=pass header.d=example.org;",
    "\tspf=pass smtp.mailfrom=reports@example.org; dmarc=pass header.from=example.org",
    ...signature("ARC-Message-Signature", "i=1"),
    ...signature("DKIM-Signature", "v=1"),
    "MIME-Version: 1.0",
    "References: <20240305.101502.1187@example.org>",
    " <20240311.160233.4410@example.com>",
    "In-Reply-To: <20240311.160233.4410@example.com>",
    "From: Reports <reports@example.org>",
    "Date: Tue, 12 Mar 2024 10:14:20 +0100",
    "Message-ID: <20240312.091420.7731@example.org>",
    "Subject: Re: Figures for the first quarter",
    "To: Accounts <accounts@example.com>",
    "Cc: Audit <audit@example.com>, Sales <sales@example.com>",
    "X-Spam-Status: No, score=-2.1 required=5.0",
    `Content-Type: ${contentType}`,
  ];
  return `${lines.join("\r\n")}\r\n\r\n`;
}

/** About 2.5 kB, most of it in folded trace and signature fields. */
export const mailHead = () => encode(head("text/plain; charset=UTF-8"));

/** A line of text, then an attachment of `size` random bytes in base64. */
export function messageWithAttachment(size) {
  const body = [
    `--${BOUNDARY}`,
    "Content-Type: text/plain; charset=UTF-8",
    "",
    "The figures are attached.",
    `--${BOUNDARY}`,
    'Content-Type: application/pdf; name="figures.pdf"',
    'Content-Disposition: attachment; filename="figures.pdf"',
    "Content-Transfer-Encoding: base64",
    "",
    base64Lines(size).join("\r\n"),
    `--${BOUNDARY}--`,
    "",
  ];
  return encode(head(`multipart/mixed; boundary="${BOUNDARY}"`) + body.join("\r\n"));
}

/** Encodes one line of text, with soft breaks that keep to 76 characters. */
function quotedPrintable(line) {
  const isLiteral = (byte) => byte >= 0x20 && byte < 0x7f && byte !== 0x3d;
  const lines = [""];
  for (const byte of encode(line)) {
    const code = isLiteral(byte)
      ? String.fromCharCode(byte)
      : `=${byte.toString(16).toUpperCase().padStart(2, "0")}`;
    if (lines.at(-1).length + code.length > 75) lines.push("");
    lines[lines.length - 1] += code;
  }
  return lines.join("=\r\n");
}

const WORDS = `the of and our new this week with for your more from spring offers readers garden
  recipes travel members stories morning market season guide city table café Zürich we’ve — €20`;

/** About `size` bytes as sent: stories as plain text, and again in tables of styled HTML. */
export function newsletter(size) {
  const below = seededIntegers();
  const words = WORDS.split(/\s+/);
  const phrase = (count) =>
    Array.from({ length: count }, () => words[below(words.length)]).join(" ");
  const text = [];
  const html = [];
  for (let sent = 0; sent < size - 3000; sent += text.at(-1).length + html.at(-1).length) {
    const [title, story] = [phrase(5), phrase(20 + below(30))];
    const link = `https://news.example.org/story?id=${below(1e6)}&utm_source=newsletter`;
    const row = [
      '<tr><td align="left" valign="top" class="story" style="padding:16px 24px;color:#333333">',
      `  <h2 style="margin:0 0 8px;font-family:Helvetica,Arial,sans-serif">${title}</h2>`,
      `  <p style="margin:0;font-size:16px;line-height:24px">${story}</p>`,
      `  <a href="${link}" target="_blank" style="color:#0066cc">Read more</a>`,
      "</td></tr>",
    ];
    text.push([title, story, link, ""].map(quotedPrintable).join("\r\n"));
    html.push(row.map(quotedPrintable).join("\r\n"));
  }
  const part = (type, lines) => [
    `--${BOUNDARY}`,
    `Content-Type: ${type}; charset=UTF-8`,
    "Content-Transfer-Encoding: quoted-printable",
    "",
    ...lines,
  ];
  const body = [
    ...part("text/plain", text),
    ...part("text/html", ["<html><body><table>", ...html, "</table></body></html>"]),
    `--${BOUNDARY}--`,
    "",
  ];
  return encode(head(`multipart/alternative; boundary="${BOUNDARY}"`) + body.join("\r\n"));
}
