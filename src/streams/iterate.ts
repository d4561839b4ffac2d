import type { Polled } from "./source-reader";

type Step<Value> = IteratorResult<Value> | Promise<void>;

/**
 * An iterator over what `poll` gives, at one promise a value. Unlike a generator it can be left at
 * any time. `leave` is called once, however the loop ends, and must make a pending poll settle.
 */
export function iterate<Value>(
  poll: () => Polled<Value>,
  leave: () => void,
): AsyncIterableIterator<Value> {
  let isDone = false;
  /** The latest call that has had to wait, until it settles. Later calls queue behind it. */
  let waiting: Promise<IteratorResult<Value>> | undefined;

  function finish(): IteratorResult<Value> {
    if (!isDone) leave();
    isDone = true;
    return { done: true, value: undefined };
  }

  function step(): Step<Value> {
    try {
      const value = isDone ? undefined : poll();
      if (value === undefined) return finish();
      return value instanceof Promise ? value : { value, done: false };
    } catch (error) {
      finish();
      throw error;
    }
  }

  function waitFor(first: Promise<unknown>): Promise<IteratorResult<Value>> {
    const settle = async (): Promise<IteratorResult<Value>> => {
      try {
        let result: Step<Value> | Promise<unknown> = first;
        for (; result instanceof Promise; result = step()) await result;
        return result;
      } finally {
        if (waiting === own) waiting = undefined;
      }
    };
    const own = settle();
    waiting = own;
    return own;
  }

  const iterator: AsyncIterableIterator<Value> = {
    next() {
      if (waiting) return waitFor(waiting.catch(() => {}));
      try {
        const result = step();
        return result instanceof Promise ? waitFor(result) : Promise.resolve(result);
      } catch (error) {
        return Promise.reject(error);
      }
    },
    return: async () => finish(),
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
