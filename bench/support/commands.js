/**
 * What a host can ask of one contender. An application loads one parser and one engine, so each
 * contender runs apart, and none shares its type feedback or its garbage with another.
 *
 * @param {import("./workload.js").Group[]} groups
 * @param {string} name The contender's.
 * @param Timer The class in ./timer.js, or one with the same methods.
 */
export function contenderCommands(groups, name, Timer) {
  let timer;
  return {
    async prepare({ groupName, data }) {
      const { contenders } = groups.find((group) => group.name === groupName);
      const job = await contenders.find((contender) => contender.name === name).prepare(data);
      const result = job.run();
      timer = new Timer(job.run, typeof result?.then === "function");
      return { result: await result, answer: await job.answer?.() };
    },
    warmUp: () => timer.warmUp(),
    round: (argument) => timer.round(argument),
    latestResult: () => timer.result,
  };
}
