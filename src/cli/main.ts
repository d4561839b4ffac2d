#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { decodeValue } from "../charset/decode-value";
import type { Block } from "../index";
import { engine, parseHeaders, parseRequest, parseResponse } from "../index";

function printable(value: string): string {
  return decodeValue(value).replace(/\p{Cc}/gu, (char) =>
    JSON.stringify(char)
      .slice(1, -1)
      .replace(/\p{Cc}/u, "?"),
  );
}

function readHead(input: Buffer): [startLine: string, head: Block] {
  const [firstLine] = input.toString("latin1", 0, 8192).trimStart().split(/\r?\n/);
  const options = { lenient: true };
  if (firstLine.startsWith("HTTP/")) return [firstLine, parseResponse(input, options)];
  if (/^[^:]+ .* HTTP\/[\d.]+$/.test(firstLine)) return [firstLine, parseRequest(input, options)];
  return ["(no start line)", parseHeaders(input, options)];
}

try {
  const [startLine, { headers, warnings }] = readHead(readFileSync(process.argv[2] ?? 0));
  console.log(printable(startLine));
  for (const [name, value] of headers) console.log(`  ${printable(name)}: ${printable(value)}`);
  for (const { code, offset } of warnings) console.log(`warning: ${code} at byte ${offset}`);
  console.log(`${headers.size} fields, engine: ${engine()}`);
} catch (error) {
  console.error(`headwire: ${(error as Error).message}`);
  process.exitCode = 1;
}
