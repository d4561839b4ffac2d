import { once } from "node:events";
import { Worker } from "node:worker_threads";

/**
 * A host that gives each contender a thread of this process. Each group gets new threads, so that
 * its figures do not depend on which groups ran before it.
 */
export function openThreads(workloadUrl) {
  const threads = new Map();
  return {
    async ask({ name }, command, argument) {
      if (command === "prepare") {
        await threads.get(name)?.terminate();
        const script = new URL("in-thread.js", import.meta.url);
        threads.set(name, new Worker(script, { workerData: { workloadUrl, name } }));
      }
      threads.get(name).postMessage({ command, argument });
      const [reply] = await once(threads.get(name), "message");
      return reply;
    },
    close: () => Promise.all([...threads.values()].map((thread) => thread.terminate())),
  };
}
