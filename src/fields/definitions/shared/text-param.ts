// The few HTTP parameters that hold text, and may come as `name*`. RFC 8187.

import { decodeValue } from "../../../charset/decode-value";
import { encodeExtValue, tryDecodeExtValue } from "../../../charset/ext-value";
import type { Cursor } from "../../../syntax/cursor";
import type { Params } from "../../../syntax/params";
import { isAscii } from "../../../syntax/text";

/** Makes `params[name]` text, from `name*` if that decodes. */
export function resolveTextParam(
  cursor: Cursor,
  params: Params,
  name: string,
  starName: string,
): void {
  const extended = params[starName];
  if (extended !== undefined) {
    const text = tryDecodeExtValue(extended);
    if (cursor.strict && (text === undefined || /[^\w!#$&+.^`|~%'-]/.test(extended))) {
      cursor.fail(`a ${starName} such as UTF-8''a%20b`);
    }
    delete params[starName];
    if (text !== undefined) {
      params[name] = text;
      return;
    }
  }
  const plain = params[name];
  if (plain !== undefined && !isAscii(plain)) params[name] = decodeValue(plain);
}

export function needsExtValue(text: string): boolean {
  return /[^ -~]/.test(text);
}

export function writeExtParam(name: string, text: string): string {
  return `${name}*=${encodeExtValue(text)}`;
}
