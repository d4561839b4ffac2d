// The part of the chromium and workerd workloads that is bundled and runs there.
import { headContenders, THREE_GETS } from "../heads/contenders.js";
import { PARSER_JS, parserJsReader } from "../heads/readers.js";
import { mailGroups } from "../mail/groups.js";
import { portableMailPeers } from "../mail/peers.js";
import { multipartGroups } from "../multipart/groups.js";
import { portablePeers } from "../multipart/peers.js";

/**
 * http-parser-js asks a Buffer for each line as a string. In place of a Buffer polyfill, which
 * builds strings a character at a time, it gets slices of one string that is decoded per head.
 */
function parserJsWithoutBuffer(kind) {
  const reader = parserJsReader(kind);
  const decoder = new TextDecoder();
  let text;
  class Chunk extends Uint8Array {
    toString(_encoding, start, end) {
      return text.slice(start, end);
    }
  }
  return {
    ...reader,
    adapt: (bytes) => new Chunk(bytes),
    parse(bytes) {
      text = decoder.decode(bytes);
      return reader.parse(bytes);
    },
  };
}

/** The contenders for any set of heads. */
export const headRows = headContenders(
  THREE_GETS,
  { [PARSER_JS]: parserJsWithoutBuffer },
  { wasm: { ratio: 3 } },
);

export const formGroups = multipartGroups(portablePeers, { file: 2, names: 2, text: 2 });

export const webMailGroups = (readCorpus) => mailGroups(portableMailPeers, {}, readCorpus);

/** The name under which a bundle, which has no inputs of its own, knows every group of heads. */
export const HEADS = "heads";

export default [{ name: HEADS, contenders: headRows }, ...formGroups, ...webMailGroups()];
