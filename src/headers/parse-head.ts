import { HEAD_WINDOW_BYTES, NO_START_LINE, WINDOW } from "../../assembly/layout";
import { BYTE_ORDER_MARK, encodeUtf8, type Input, inputBytes } from "../syntax/bytes";
import { type Dialect, resolveDialect } from "../syntax/dialect";
import { NO_WARNINGS } from "./deviations";
import { HeadReader } from "./head-reader";
import type { Block, HeadSyntax } from "./head-syntax";
import { HeaderMap, mapOfStore } from "./header-map";
import { ListedFields } from "./listed-fields";
import { readPlainHead, scanPlainHead } from "./plain-head";
import {
  type Defaults,
  defineDefaults,
  MIME_DEFAULTS,
  type ParseOptions,
  type Policy,
  resolvePolicy,
} from "./policy";

/** Fields with no start line. */
export const BLOCK: HeadSyntax<Block> = {
  scan: NO_START_LINE,
  fromScan: (_text, _origin, _words, headers, bodyOffset) => ({
    headers,
    bodyOffset,
    warnings: NO_WARNINGS,
  }),
  fromLines: (_start, block) => block,
};

const HTTP_BLOCK_DEFAULTS: Defaults = /* @__PURE__ */ defineDefaults("http", ["bare-lf"]);

/** Encodes piece by piece, so that a long body after the head costs nothing. */
function* encodeInPieces(text: string): Iterable<Uint8Array> {
  for (let at = 0; at < text.length; ) {
    let end = at + HEAD_WINDOW_BYTES;
    const splitsSurrogatePair = (text.codePointAt(end - 1) ?? 0) > 0xffff;
    if (splitsSurrogatePair) end--;
    yield encodeUtf8(text.slice(at, end));
    at = end;
  }
}

function readPieces<Head extends Block>(
  syntax: HeadSyntax<Head>,
  policy: Policy,
  pieces: Iterable<Uint8Array>,
): Head {
  const reader = new HeadReader(syntax, policy, 0);
  for (const piece of pieces) {
    const head = reader.read(piece, 0);
    if (head) return head;
  }
  return reader.finish(syntax.startLine === undefined);
}

/** Parses the head at the start of an input that is all there. */
export function parseHead<Head extends Block>(
  syntax: HeadSyntax<Head>,
  policy: Policy,
  input: Input,
): Head {
  if (typeof input === "string") {
    const length = policy.scanner.loadText(input.slice(0, HEAD_WINDOW_BYTES));
    return (
      scanPlainHead(syntax, policy, WINDOW, length, 0) ??
      readPieces(syntax, policy, encodeInPieces(input))
    );
  }
  const bytes = inputBytes(input);
  return (
    readPlainHead(syntax, policy, bytes, 0, bytes.length, 0) ?? readPieces(syntax, policy, [bytes])
  );
}

/** Fields after a byte order mark, which stays first whatever is edited. */
class MarkedFields extends ListedFields {
  override raw(): string {
    return BYTE_ORDER_MARK + super.raw();
  }
}

/** Takes a byte order mark out of the first field's name. */
function withMarkApart(block: Block): Block {
  const store = HeaderMap.storeOf(block.headers);
  const [{ name, value, raw }, ...others] = store.lines();
  if (!name.startsWith(BYTE_ORDER_MARK)) return block;
  const start = BYTE_ORDER_MARK.length;
  const first = { name: name.slice(start), value, raw: raw.slice(start), start };
  return { ...block, headers: mapOfStore(new MarkedFields(store.dialect, [first, ...others])) };
}

/**
 * Parses fields with no start line, up to an empty line or the end of the input.
 *
 * @example parseHeaders("Subject: Hello\r\n\r\n", { dialect: "mime" }).headers.get("subject")
 */
export function parseHeaders(input: Input, options?: ParseOptions & { dialect?: Dialect }): Block {
  const isMime = resolveDialect(options?.dialect) === "mime";
  const policy = resolvePolicy(isMime ? MIME_DEFAULTS : HTTP_BLOCK_DEFAULTS, options);
  const block = parseHead(BLOCK, policy, input);
  const [warning] = block.warnings;
  return warning?.code === "invalid-name" && warning.offset === 0 ? withMarkApart(block) : block;
}
