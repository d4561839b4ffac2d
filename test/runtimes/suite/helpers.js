export const utf8 = (text) => new TextEncoder().encode(text);

export const bytesOf = (byteString) => Uint8Array.from(byteString, (char) => char.charCodeAt(0));

export function streamOf(bytes, chunkSize) {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(bytes.slice(at, at + chunkSize));
      at += chunkSize;
    },
  });
}

export async function collect(items, describe) {
  const described = [];
  for await (const item of items) described.push(await describe(item));
  return described;
}

export async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
}

export const FORM_TYPE = "multipart/form-data; boundary=frontier";

/** A form of `[name, content, rest of the head]` entries. */
export function formOf(entries) {
  const parts = entries.map(
    ([name, content, rest = ""]) =>
      `--frontier\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n\r\n${content}\r\n`,
  );
  return `${parts.join("")}--frontier--\r\n`;
}

export const describeForm = (form) =>
  collect(form, async ([name, value]) =>
    typeof value === "string" ? [name, value] : [name, value.name, await value.text()],
  );
