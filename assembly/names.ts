// Recognises the common field names that src/engine/common-names.ts lists.

import {
  NAME_BYTES,
  NAME_HASH_FACTOR,
  NAME_HASH_SHIFT,
  NAME_HASH_TABLE,
  NAME_TABLE,
  PREFIX_MASKS,
} from "./layout";

/** The distance from `start` to the first colon, or 32 if that is further. */
export function colonDistance(start: usize): usize {
  const colon = i8x16.splat(0x3a);
  const low = i8x16.bitmask(i8x16.eq(v128.load(start), colon));
  return ctz(low | (i8x16.bitmask(i8x16.eq(v128.load(start, 16), colon)) << 16));
}

/** The id of the only common name that `length` bytes at `start` can be, or 0. */
export function candidateName(start: usize, length: usize): usize {
  const letters = ((<u32>load<u8>(start)) << 16) | load<u16>(start + length - 2);
  const key = ((<u32>length) << 24) | (letters & 0x1f1f1f);
  return load<u8>((key * <u32>NAME_HASH_FACTOR) >> NAME_HASH_SHIFT, NAME_HASH_TABLE);
}

/** The bits in which up to 32 bytes at `start` differ from a common name and its colon. */
export function nameDifferences(start: usize, length: usize, id: usize): v128 {
  const name = id * NAME_BYTES;
  const mask = <usize>(PREFIX_MASKS + NAME_BYTES) - length;
  const low = v128.xor(v128.load(start), v128.load(name, NAME_TABLE));
  const high = v128.xor(v128.load(start, 16), v128.load(name, NAME_TABLE + 16));
  return v128.or(v128.and(low, v128.load(mask)), v128.and(high, v128.load(mask, 16)));
}

/** Among printable bytes, only its other case differs from a name's byte by 0x20 alone. */
export function differsBeyondCase(differences: v128): bool {
  return v128.any_true(v128.and(differences, i8x16.splat(~0x20)));
}
