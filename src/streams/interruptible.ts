/**
 * A generator that can be left at any time. Its own `return` skips `finally` before the first step,
 * and waits behind a pending one. `leave` must make that step settle; it then ends the loop.
 */
export function interruptible<Value>(
  steps: AsyncGenerator<Value, void, undefined>,
  leave: () => void,
): AsyncIterableIterator<Value> {
  let hasLeft = false;
  const endIfLeft = (error: unknown): IteratorResult<Value> => {
    if (!hasLeft) throw error;
    return { done: true, value: undefined };
  };
  const iterator: AsyncIterableIterator<Value> = {
    next: () => steps.next().catch(endIfLeft),
    return() {
      hasLeft = true;
      leave();
      return steps.return();
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
