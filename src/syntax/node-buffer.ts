/** The part of Node's `Buffer` that makes and copies strings quickly. */
export interface NodeBuffer extends Uint8Array {
  latin1Slice(from: number, to: number): string;
  latin1Write(text: string, at: number): number;
  utf8Write(text: string, at: number): number;
  ucs2Slice(from: number, to: number): string;
}

/**
 * A `Buffer` that shares `memory`, where the host has a real one. The global may be anything, such
 * as an element with that id or a polyfill, so each call tries it out first: keep the result.
 */
export function nodeBufferOver(memory: ArrayBufferLike): NodeBuffer | undefined {
  try {
    const over = (buffer: ArrayBufferLike) =>
      globalThis.Buffer.from(buffer) as unknown as NodeBuffer;
    const bytes = new Uint8Array(3);
    const trial = over(bytes.buffer);
    // Written afterwards, so that a copy fails. So does windows-1252.
    bytes[1] = 0x80;
    trial.latin1Write("\xff", 2);
    const works = trial.utf8Write("a", 0) === 1 && trial.latin1Slice(0, 3) === "a\x80\xff";
    return works ? over(memory) : undefined;
  } catch {
    return undefined;
  }
}
