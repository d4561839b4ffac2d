/** Thrown by `openHost` when its runtime is missing. The workload is then skipped. */
export class NotInstalled extends Error {}
