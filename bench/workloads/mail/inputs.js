// Mail as it reaches a mailbox. Nothing here needs Node.
import { encode, randomBytes } from "../multipart/inputs.js";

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
