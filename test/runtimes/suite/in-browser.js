import { report } from "./report.js";
import { decodeTables } from "./tables.js";

if (typeof document === "undefined") {
  postMessage(await report());
} else {
  globalThis.suite = {
    inPage: report,
    inWorker: () =>
      new Promise((resolve, reject) => {
        const worker = new Worker(import.meta.url, { type: "module" });
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(message));
      }),
    nativeTables: () =>
      JSON.stringify(decodeTables((bytes, label) => new TextDecoder(label).decode(bytes))),
  };
}
