import type { Part } from "../mime/parts/part";

type Step = IteratorResult<Part, undefined>;

/**
 * Every part that holds no other, depth first, through forwarded messages too. That is `part`
 * itself if it holds none. Leaving the loop discards `part`.
 */
export function walk(part: Part): AsyncIterableIterator<Part> {
  return new Leaves(part);
}

/** Written out because a generator cannot be left while it waits, and takes longer to make. */
class Leaves implements AsyncIterableIterator<Part> {
  readonly #root: Part;
  readonly #levels: AsyncIterator<Part>[] = [];
  #state: "new" | "started" | "left" = "new";
  /** The step under way, which later ones wait for. */
  #pending: Promise<Step> | undefined;

  constructor(root: Part) {
    this.#root = root;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Step> {
    if (this.#pending) {
      const again = (): Promise<Step> => this.next();
      return this.#pending.then(again, again);
    }
    const root = this.#state === "new" ? this.#root : undefined;
    if (root) this.#state = "started";
    if (root && !root.isContainer) return Promise.resolve({ done: false, value: root });
    this.#pending = this.#advance(root);
    return this.#pending;
  }

  async return(): Promise<Step> {
    this.#state = "left";
    await this.#root.cancel();
    return this.next();
  }

  /** Finds the next leaf, in `container` if one is given. Every way out awaits first. */
  async #advance(container: Part | undefined): Promise<Step> {
    const levels = this.#levels;
    try {
      if (container) levels.push(container.parts());
      while (levels.length > 0 && this.#state !== "left") {
        const part: Part | undefined = (await levels[levels.length - 1].next()).value;
        if (part === undefined) levels.pop();
        else if (part.isContainer) levels.push(part.parts());
        else return { done: false, value: part };
      }
      await this.#root.cancel();
    } catch (error) {
      levels.length = 0;
      await this.#root.cancel();
      if (this.#state !== "left") throw error;
    } finally {
      this.#pending = undefined;
    }
    return { done: true, value: undefined };
  }
}
