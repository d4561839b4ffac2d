// The few HTTP parameters that hold text, and may come as `name*`. RFC 8187.

import { decodeValue } from "../charset/decode-value";
import { encodeExtValue, tryDecodeExtValue } from "../charset/ext-value";
import type { Cursor } from "../syntax/cursor";
import type { Params } from "../syntax/params";

/** Makes `params[name]` text, from `name*` if that decodes. */
export function resolveTextParam(
  cursor: Cursor,
  params: Params,
  name: string,
  starName: string,
): void {
  const extended = params[starName];
  const text = extended === undefined ? undefined : tryDecodeExtValue(extended);
  if (extended !== undefined) {
    const isExact = text !== undefined && !/[^\w!#$&+.^`|~%'-]|%(?![\da-f]{2})/i.test(extended);
    if (cursor.strict && !isExact) cursor.fail(`a ${starName} such as UTF-8''a%20b`);
    delete params[starName];
  }
  if (text !== undefined) params[name] = text;
  else if (params[name] !== undefined) params[name] = decodeValue(params[name]);
}

export function needsExtValue(text: string): boolean {
  return /[^ -~]/.test(text);
}

export function writeExtParam(name: string, text: string): string {
  return `${name}*=${encodeExtValue(text)}`;
}
