import { type BodyOptions, type Part, parseMessage, type Source } from "../../src/mail/index";
import { fromBytes, toBytes } from "../support/bytes";

export const unix = (...lines: string[]) => lines.join("\n");

/** A multipart with LF line ends, each of whose parts is a head and its content. */
export const multipart = (subtype: string, boundary: string, ...parts: string[]) =>
  unix(
    `Content-Type: multipart/${subtype}; boundary=${boundary}`,
    "",
    ...parts.flatMap((part) => [`--${boundary}`, part]),
    `--${boundary}--`,
  );

export const forwarded = (message: string) => `Content-Type: message/rfc822\n\n${message}`;

/** A byte string in chunks, whose sizes repeat. */
export function* cut(message: string, sizes: number[]) {
  for (let at = 0, turn = 0; at < message.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield toBytes(message.slice(at, at + size));
    at += size;
  }
}

export interface Tree {
  type: string;
  fields: [string, string][];
  filename?: string;
  warnings: [code: string, offset: number][];
  parts?: Tree[];
  content?: string;
}

export function holdsParts({ contentType: { type }, warnings }: Part): boolean {
  if (type === "message/rfc822" || type === "message/global") return true;
  return type.startsWith("multipart/") && !warnings.some(({ code }) => code === "invalid-boundary");
}

async function treeOf(part: Part): Promise<Tree> {
  const { contentType, headers, filename } = part;
  const tree: Tree = { type: contentType.type, fields: [...headers], filename, warnings: [] };
  if (holdsParts(part)) {
    tree.parts = [];
    for await (const child of part.parts()) tree.parts.push(await treeOf(child));
  } else {
    tree.content = fromBytes(await part.bytes());
  }
  tree.warnings = part.warnings.map(({ code, offset }) => [code, offset]);
  return tree;
}

/** All that a message holds. A string is a byte string. */
export async function readTree(source: Source, options: BodyOptions): Promise<Tree> {
  return treeOf(await parseMessage(typeof source === "string" ? toBytes(source) : source, options));
}

/** A stream that gives `chunks` on demand and then stalls, and counts what is done to it. */
export function stalling(...chunks: string[]) {
  const seen = { pulls: 0, cancels: 0 };
  const stream = new ReadableStream<Uint8Array>(
    {
      pull(controller) {
        if (seen.pulls < chunks.length) controller.enqueue(toBytes(chunks[seen.pulls++]));
      },
      cancel: () => void seen.cancels++,
    },
    { highWaterMark: 0 },
  );
  return { stream, seen };
}
