import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createProject } from "../hosts/project.js";
import { BROWSER_REQUEST } from "./heads/inputs.js";
import { PARSER_JS } from "./heads/readers.js";

const FORMATS = {
  ESM: { file: "start.mjs", load: (name) => `await import("${name}")` },
  CommonJS: { file: "start.cjs", load: (name) => `require("${name}")` },
};

/** A contender's `code(load)` loads its package and sets `host` from `bytes`. */
const headwire = (engine, options, target) => ({
  name: `headwire ${engine}`,
  role: "subject",
  target,
  code: (load) => `
    const { parseRequest } = ${load("headwire")};
    host = parseRequest(bytes, ${options}).headers.get("host");`,
});

const CONTENDERS = [
  headwire("wasm", "undefined", { ratio: 0.25 }),
  headwire("js", '{ engine: "js" }'),
  {
    name: PARSER_JS,
    role: "peer",
    code: (load) => `
      const { HTTPParser } = ${load(PARSER_JS)};
      const parser = new HTTPParser(HTTPParser.REQUEST);
      parser[HTTPParser.kOnHeadersComplete] = ({ headers }) => {
        host = headers[headers.indexOf("Host") + 1];
      };
      parser.execute(bytes);`,
  },
];

const script = (work) => `
  const bytes = Buffer.from(${JSON.stringify(`${BROWSER_REQUEST.join("\r\n")}\r\n\r\n`)});
  let host;
  const start = process.hrtime.bigint();
  ${work}
  const inside = Number(process.hrtime.bigint() - start);
  process.stdout.write(JSON.stringify({ host, inside }));`;

/** A host in which every round is a new process. */
export function openHost() {
  const project = createProject();
  const states = new Map();

  function round(state) {
    const start = process.hrtime.bigint();
    // Variables such as NODE_EXTRA_CA_CERTS add to every start, and would hide the differences.
    const output = execFileSync(process.execPath, [state.path], { env: {}, timeout: 30_000 });
    const whole = Number(process.hrtime.bigint() - start);
    const { host, inside } = JSON.parse(output);
    state.result = host;
    return [inside, whole];
  }

  return {
    async ask({ name, code }, command, argument) {
      if (command === "prepare") {
        const { file, load } = FORMATS[argument.data];
        const path = join(project.folder, `${name} ${file}`);
        writeFileSync(path, script(code(load)));
        states.set(name, { path });
      }
      const state = states.get(name);
      if (command === "latestResult") return state.result;
      const times = round(state);
      return command === "prepare" ? { result: state.result } : times;
    },
    close: project.remove,
  };
}

/** @type {import("../support/workload.js").Group[]} */
export default Object.keys(FORMATS).map((format) => ({
  name: format,
  metrics: ["import and first parse", "the whole process"],
  input: () => ({ data: format }),
  contenders: CONTENDERS,
}));
