// application/x-www-form-urlencoded: the URL standard, §5.1, with the charsets of form data.

import type { BodyContext } from "../mime/context";
import { decodeFieldValue } from "../mime/text";
import type { Source } from "../streams/source";
import { SourceReader } from "../streams/source-reader";
import { ByteBuffer } from "../syntax/byte-buffer";
import { hexValue, SPACE } from "../syntax/byte-classes";
import { limitError } from "../syntax/limits";

const AMPERSAND = 0x26;
const EQUALS = 0x3d;

async function readAll(
  source: Source,
  context: BodyContext,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  const { limits } = context.policy;
  const most = limits[context.sizeLimit];
  const reader = new SourceReader(source, signal);
  const body = new ByteBuffer();
  try {
    for (let chunk = reader.read(); chunk !== undefined; chunk = reader.read()) {
      if (chunk instanceof Promise) await chunk;
      else if (body.length + chunk.length > most)
        throw limitError(limits, context.sizeLimit, "The body", most);
      else body.append(chunk);
    }
  } finally {
    reader.close();
  }
  return body.take();
}

/** Undoes `+` and `%XX` in place. */
function unescapeBytes(bytes: Uint8Array): Uint8Array {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    let byte = bytes[at];
    if (byte === 0x2b) {
      byte = SPACE;
    } else if (byte === 0x25 && at + 2 < bytes.length) {
      const value = (hexValue(bytes[at + 1]) << 4) | hexValue(bytes[at + 2]);
      if (value >= 0) {
        byte = value;
        at += 2;
      }
    }
    bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}

/** `label` is the charset that the Content-Type names. */
export async function parseUrlencoded(
  source: Source,
  context: BodyContext,
  label: string | undefined,
  signal: AbortSignal | undefined,
): Promise<FormData> {
  const { limits } = context.policy;
  const body = await readAll(source, context, signal);
  const form = new FormData();
  const decode = (bytes: Uint8Array): string =>
    decodeFieldValue([unescapeBytes(bytes)], label ?? context.formCharset, context);

  for (let start = 0; start < body.length; start++) {
    if (body[start] === AMPERSAND) continue;
    context.countPart(start);
    const ampersand = body.indexOf(AMPERSAND, start);
    const pair = body.subarray(start, ampersand < 0 ? body.length : ampersand);
    const equals = pair.includes(EQUALS) ? pair.indexOf(EQUALS) : pair.length;
    if (pair.length - equals - 1 > limits.partBytes) {
      throw limitError(limits, "partBytes", "A field", start + equals + 1 + limits.partBytes);
    }
    const name = decode(pair.subarray(0, equals));
    const value = decode(pair.subarray(equals + 1));
    if (name === "_charset_") context.formCharset = value.trim() || undefined;
    form.append(name, value);
    start += pair.length;
  }
  return form;
}
