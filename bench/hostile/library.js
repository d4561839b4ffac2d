import { importBuilt } from "../support/workload.js";

/** The built package, in the shape that the patterns take. The tests pass the source instead. */
export async function loadLibrary() {
  const entries = ["index", "charset", "fields", "mail", "multipart", "structured"];
  const [http, charset, fields, mail, multipart, structured] = await Promise.all(
    entries.map((entry) => importBuilt(entry)),
  );
  return { http, charset, fields, mail, multipart, structured };
}

/** The processor time that this process has used, which other processes do not disturb. */
export function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
