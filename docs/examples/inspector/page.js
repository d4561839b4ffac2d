// Hands what is pasted, picked or dropped to a web worker, and shows the report that comes back.

import { formatSize, renderReport, visible } from "./render.js";
import { samples } from "./samples.js";

const [text, picker, progress, status, output] = [
  "text",
  "file",
  "progress",
  "status",
  "report",
].map((id) => document.getElementById(id));
let worker;
let isBusy = false;

/** A parse that is under way is dropped with its worker, so that a stale report never shows. */
function reset(message) {
  if (isBusy) {
    worker.terminate();
    worker = undefined;
  }
  isBusy = false;
  progress.hidden = true;
  status.textContent = visible(message);
}

function show(report, label) {
  isBusy = false;
  reset(
    report.error ? `${label}: parsing stopped` : `${label}, read by the ${report.engine} engine`,
  );
  output.replaceChildren(...renderReport(report));
}

function parse(blob) {
  const label = `${blob.name ?? "Text"} (${formatSize(blob.size)})`;
  reset(`Reading ${label}…`);
  isBusy = true;
  worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => {
    if (data.report) return show(data.report, label);
    progress.hidden = false;
    progress.value = data.progress;
  };
  worker.onerror = () => {
    reset("");
    show({ error: "The web worker failed." }, label);
  };
  // A Blob crosses to the worker by reference, however large it is.
  worker.postMessage(blob);
}

function parseText() {
  const typed = text.value.trimStart();
  if (typed === "") {
    reset("");
    output.replaceChildren();
    return;
  }
  // A textarea turns CRLF into LF, and a pasted head seldom has its empty last line.
  const whole = typed.includes("\n\n") ? typed : `${typed.trimEnd()}\n\n`;
  parse(new Blob([whole.replaceAll("\n", "\r\n")]));
}

function parseFile(file) {
  if (!file) return;
  text.value = "";
  output.replaceChildren();
  parse(file);
}

text.addEventListener("input", parseText);
document.getElementById("pick").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  parseFile(picker.files[0]);
  picker.value = "";
});
for (const button of document.querySelectorAll("[data-sample]")) {
  button.addEventListener("click", () => {
    text.value = samples[button.dataset.sample];
    parseText();
  });
}
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") parseFile(event.dataTransfer.files[0]);
  });
}
parseText();
