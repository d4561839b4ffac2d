/** Runs a function of the application's, which may throw, or be async and reject. */
export function guarded(run: () => unknown, fail: (error: unknown) => void): void {
  // A falsy error would pass for success.
  const failWith = (error: unknown): void => fail(error || new Error("Upload failed"));
  try {
    const result = run();
    if (result instanceof Promise) result.catch(failWith);
  } catch (error) {
    failWith(error);
  }
}

/** Adds to an error of the application's, unless it is a string or frozen. */
export function annotated(error: unknown, properties: object): unknown {
  return Object.isExtensible(error) ? Object.assign(error as object, properties) : error;
}
