import { report } from "./report.js";
import { decodeTables } from "./tables.js";

const actions = {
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

const post = (path, body) => fetch(path, { method: "POST", body });

if (typeof document === "undefined") {
  postMessage(await report());
} else {
  try {
    post("/report", await actions[document.body.dataset.action]());
  } catch (error) {
    post("/failure", `${error}\n${error.stack}`);
  }
}
