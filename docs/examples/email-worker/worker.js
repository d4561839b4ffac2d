// A Cloudflare Email Worker that keeps each message in R2: its attachments, and a summary as JSON.

import { contentDisposition, safeFilename } from "headwire/fields";
import { ParseError, readMail } from "headwire/mail";

/** Each attachment costs a call to R2, and a Worker may make only so many. */
const LIMITS = { parts: 200 };

async function store(mail, message, bucket) {
  const folder = crypto.randomUUID();
  const attachments = [];
  try {
    for (const [index, { content, filename, type, contentId }] of mail.attachments.entries()) {
      const name = safeFilename(filename);
      // Two attachments may have the same name.
      const key = `${folder}/${index + 1}/${name}`;
      const httpMetadata = {
        contentType: type,
        // A browser then saves a sender's HTML, and does not run it on your origin.
        contentDisposition: contentDisposition.format({ type: "attachment", filename: name }),
      };
      await bucket.put(key, content, { httpMetadata });
      attachments.push({ key, type, contentId, size: content.length });
    }
    const { subject, from, date, text, html, warnings } = mail;
    const summary = { to: message.to, from, subject, date, text, html, attachments, warnings };
    // Written last, so that whoever finds it finds all the attachments.
    await bucket.put(`${folder}/mail.json`, JSON.stringify(summary), {
      httpMetadata: { contentType: "application/json" },
    });
  } catch (error) {
    if (attachments.length > 0) await bucket.delete(attachments.map(({ key }) => key));
    throw error;
  }
}

export default {
  async email(message, env) {
    try {
      await store(await readMail(message.raw, { limits: LIMITS }), message, env.BUCKET);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      await message.setReject(`The message cannot be read: ${error.code}`);
    }
  },
};
