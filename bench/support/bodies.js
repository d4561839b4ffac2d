// Several bodies as one array of bytes, which is what every host can pass to a contender.

/** Joins arrays of bytes, by Node's quicker way where there is one. */
export function concat(pieces) {
  if (globalThis.Buffer) return Buffer.concat(pieces);
  const all = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

/**
 * A group's input, in which reading one body is one operation. Its data is a line of JSON that
 * lists the bodies, and then their bytes.
 *
 * @param {{ bytes: Uint8Array, contentType?: string }[]} bodies
 * @returns {import("./workload.js").Input}
 */
export function packBodies(bodies, note) {
  const list = bodies.map(({ bytes, contentType }) => ({ size: bytes.length, contentType }));
  const line = new TextEncoder().encode(`${JSON.stringify(list)}\n`);
  const data = concat([line, ...bodies.map(({ bytes }) => bytes)]);
  return { data, operations: bodies.length, bytes: data.length - line.length, note };
}

/** The bodies again, as views of `data`: Buffers, where the runtime has them. */
export function unpackBodies(data) {
  const all = globalThis.Buffer?.from(data.buffer, data.byteOffset, data.length) ?? data;
  let end = all.indexOf(0x0a) + 1;
  return JSON.parse(new TextDecoder().decode(all.subarray(0, end))).map(({ size, contentType }) => {
    end += size;
    return { bytes: all.subarray(end - size, end), contentType };
  });
}
