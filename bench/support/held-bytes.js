/** The bytes that are still reachable, on the heap and outside it. Needs Node's --expose-gc. */
export function heldBytes() {
  globalThis.gc();
  // The first collection may free its buffers in the background, which the second waits for.
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
