import { createReadStream } from "node:fs";
import { version } from "../../package.json";
import type { EngineName } from "../index";
import { printable } from "./escape";
import { inspect } from "./inspect";
import { jsonRenderer, textRenderer } from "./render";
import { Refusal } from "./report";

const HELP = `Usage: headwire [options] [file]

Shows the fields of a message with their meanings, its warnings, and its tree of parts.
It recognises HTTP requests and responses, pasted fields, the output of curl -i, -IL
and -v, and mail. With no file, or with -, it reads standard input.

Options:
      --json      print JSON
      --strict    exit with 1 if there is a warning
  -h, --help      print this help
  -V, --version   print the version

Examples:
  headwire message.eml
  curl -sIL https://example.com | headwire
  headwire --strict --json request.http

Exit status: 0 read, 1 a warning under --strict, 2 could not read or write.
`;

/** What the command needs of its process. */
export interface Surroundings {
  engine: EngineName;
  env: Record<string, string | undefined>;
  stdin(): AsyncIterable<Uint8Array>;
  isTerminal(stream: "stdin" | "stdout"): boolean;
  /** Settles once standard output has taken the text. */
  write(text: string): Promise<void>;
  writeError(text: string): void;
}

const FLAGS = ["--json", "--strict", "--help", "-h", "--version", "-V"];

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "is a directory, not a file",
  EACCES: "permission denied",
};

function parseArguments(args: string[]): { flags: string[]; file: string | undefined } {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const isFlag = (arg: string, index: number): boolean => index < end && /^-./s.test(arg);
  const flags = args.filter(isFlag);
  const files = args.filter((arg, index) => index !== end && !isFlag(arg, index));
  const unknown = flags.find((flag) => !FLAGS.includes(flag));
  if (unknown) throw new Refusal(`unknown option ${unknown} (see headwire --help)`);
  if (files.length > 1) throw new Refusal(`expected one file, but got ${files.length}`);
  return { flags, file: files[0] };
}

async function show(
  source: AsyncIterable<Uint8Array>,
  flags: string[],
  { engine, env, isTerminal, write }: Surroundings,
): Promise<number> {
  const hasColour = isTerminal("stdout") && !env.NO_COLOR && env.TERM !== "dumb";
  const renderer = flags.includes("--json")
    ? jsonRenderer(engine)
    : textRenderer(engine, hasColour);
  const totals = { messages: 0, fields: 0, warnings: 0 };
  for await (const message of inspect(source, engine)) {
    await write(renderer.message(message, totals.messages++));
    totals.fields += message.fields.length;
    totals.warnings += message.warnings.length;
  }
  await write(renderer.end(totals));
  return flags.includes("--strict") && totals.warnings > 0 ? 1 : 0;
}

function causeOf(error: NodeJS.ErrnoException, path: string | undefined): string {
  if (error.code === "EPIPE") return "the output was closed before all of it was written";
  if (error.syscall === "write") return `cannot write the output: ${error.message}`;
  const cause = SYSTEM_ERRORS[error.code ?? ""] ?? error.message;
  return path === undefined && !error.code ? cause : `${path ?? "standard input"}: ${cause}`;
}

/** Runs the command and gives its exit status. It never throws. */
export async function run(args: string[], surroundings: Surroundings): Promise<number> {
  const { stdin, isTerminal, write, writeError } = surroundings;
  let path: string | undefined;
  try {
    const { flags, file } = parseArguments(args);
    const hasNoInput = file === undefined && isTerminal("stdin");
    const wantsHelp = flags.includes("--help") || flags.includes("-h");
    const wantsVersion = flags.includes("--version") || flags.includes("-V");
    if (wantsHelp || wantsVersion || hasNoInput) {
      await write(wantsVersion && !wantsHelp ? `${version}\n` : HELP);
      return 0;
    }
    if (file === undefined || file === "-") return await show(stdin(), flags, surroundings);
    path = file;
    const stream = createReadStream(file);
    return await show(stream, flags, surroundings).finally(() => stream.destroy());
  } catch (error) {
    writeError(`headwire: ${printable(causeOf(error as Error, path))}\n`);
    return 2;
  }
}
