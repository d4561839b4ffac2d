// What hostile inputs are made of, and the ways to read them.

export const REQUEST = "POST / HTTP/1.1\r\nHost: a.test\r\n";
export const CHUNKED = `${REQUEST}Transfer-Encoding: chunked\r\n\r\n`;
export const FIELD = '--b\r\nContent-Disposition: form-data; name="a"\r\n';
export const CLOSE = "\r\n--b--\r\n";
export const MULTIPART = "multipart/form-data; boundary=b";
export const URLENCODED = "application/x-www-form-urlencoded";

export const bytesOf = (text) => Buffer.from(text, "latin1");

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("");

/** The head of a mail multipart, and its first delimiter. */
export const level = (at) => `Content-Type: multipart/mixed; boundary=b${at}x\r\n\r\n--b${at}x\r\n`;

export function* cut(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The result of `work`, or the code of its ParseError. Any other error is a fault. */
export async function outcomeOf(work) {
  try {
    return await work();
  } catch (error) {
    if (error.name !== "ParseError") throw error;
    return error.code;
  }
}

/** Counts the messages and the bytes of their bodies. Declines every upgrade. */
export function readConnection({ http }, chunks, options) {
  const parser = new http.HttpParser("request", options);
  let count = 0;
  for (const chunk of chunks) {
    parser.write(chunk);
    for (let event = parser.next(); event; event = parser.next()) {
      if (event.type === "upgrade") parser.resume();
      else if (event.type === "data") count += event.data.length;
      else if (event.type === "end") count++;
    }
  }
  return count;
}

async function countParts(parts) {
  let count = 0;
  for await (const part of parts) count += 1 + (await part.bytes()).length;
  return count;
}

/** Counts the parts and the bytes of their content. */
export function readUpload({ multipart }, chunks, options) {
  return countParts(multipart.parseMultipart(chunks, { contentType: MULTIPART, ...options }));
}

/** Counts the leaves and the bytes of their content. */
export async function readMail({ mail }, chunks, options) {
  return countParts(mail.walk(await mail.parseMessage(chunks, options)));
}

/** Counts the messages and their bytes. */
export function readMailbox({ mail }, chunks, options) {
  return countParts(mail.readMbox(chunks, options));
}

/** Counts the bytes of a message that has gained a field. */
export async function rewriteMail({ mail }, chunks, options) {
  const edit = (headers) => headers.prepend("N", "1");
  let count = 0;
  for await (const chunk of mail.rewriteHeaders(chunks, edit, options)) count += chunk.length;
  return count;
}

/** Counts the entries and the length of their values. */
export function readForm(contentType) {
  return async ({ multipart }, chunks, options) => {
    const form = await multipart.parseFormData(chunks, { contentType, ...options });
    let count = 0;
    for (const [, value] of form) count += 1 + (value.size ?? value.length);
    return count;
  };
}
