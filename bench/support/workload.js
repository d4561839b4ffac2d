/**
 * The contract of a file in bench/workloads/: its default export is an array of groups. The file
 * is imported once per contender, so costly work belongs in `input` and `prepare`.
 * Contenders run in Node's threads, unless the file exports `openHost`, which resolves to a Host.
 *
 * @typedef {object} Host Where contenders run.
 * @property {(contender: Contender, command: string, argument?: any) => Promise<any>} ask Carries
 *   out a command of ./commands.js.
 * @property {() => unknown} close
 * @property {string} [runtime] Its name and version, unless it is Node.
 *
 * @typedef {object} Group One piece of work, done by several contenders.
 * @property {string} name
 * @property {() => Input | Promise<Input>} input Called once.
 * @property {Contender[]} contenders
 * @property {boolean} [peersMayDiffer] The input is damaged in places, and each parser mends it in its
 *   own way, so only the subjects must agree.
 * @property {string[]} [metrics] For a host whose rounds give several times, in this order. The
 *   one named "throughput" is shown as operations a second.
 * @property {number} [mostRounds] For a group whose rounds are long.
 * @property {string} [nameInHost] The name of the group as its host knows it. Default: `name`.
 *
 * @typedef {object} Input
 * @property {unknown} data Each contender gets a structured clone: a Buffer arrives as a Uint8Array.
 * @property {number} [operations] How many operations one `run` performs. Default: 1.
 * @property {number} [bytes] How many bytes one `run` reads, to report throughput.
 * @property {string} [note] Shown beside the group's name.
 *
 * @typedef {object} Contender
 * @property {string} name Each name has its own thread, and so its own heap and inline caches.
 * @property {"subject" | "peer" | "floor"} role A floor does less work, so its answer is not checked.
 * @property {(data: any) => Job | Promise<Job>} prepare Not timed.
 * @property {{ ratio: number, over?: string }} [target] How many times faster than the contender
 *   `over` it should be. Default: than the fastest peer, to which all ratios refer.
 *
 * @typedef {object} Job
 * @property {() => unknown} run The timed work. It returns, or resolves to, a value that depends on
 *   all it read. The contenders of a group must return equal values.
 * @property {() => unknown} [answer] A fuller result that must be equal too. Not timed.
 */

export { importBuilt } from "./built.js";

/** Folds a string into a small number, so that the work of making it cannot be optimised away. */
export function checksum(text) {
  return text === undefined || text.length === 0 ? 0 : text.length + text.charCodeAt(0);
}

/** Where a corpus lies, if the checkout has the corpora beside it. */
export function corpusUrl(path) {
  return new URL(`../../../shared/corpora/${path}`, import.meta.url);
}
