import type { Part } from "../mime/parts/part";
import { interruptible } from "../streams/interruptible";

/**
 * Every part that holds no other, depth first, through forwarded messages too. That is `part`
 * itself if it holds none. Leaving the loop discards `part`.
 */
export function walk(part: Part): AsyncIterableIterator<Part> {
  return interruptible(leavesOf(part), () => part.cancel());
}

async function* leavesOf(part: Part): AsyncGenerator<Part, void, undefined> {
  const levels: AsyncIterator<Part>[] = [];
  let next: Part | undefined = part;
  try {
    do {
      if (next?.isContainer) levels.push(next.parts());
      else if (next) yield next;
      next = (await levels.at(-1)?.next())?.value;
      if (next === undefined) levels.pop();
    } while (levels.length > 0);
  } finally {
    await part.cancel();
  }
}
