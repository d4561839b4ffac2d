import constants from "undici/lib/llhttp/constants.js";
import simdBuild from "undici/lib/llhttp/llhttp_simd-wasm.js";
import { checksum } from "../../support/workload.js";
import { addField } from "./readers.js";

const INPUT_BYTES = 64 * 1024;
const SKIP_BODY = 1;
const SPACE = 0x20;
const LOWER_CASE_BIT = 0x20;
let compiled;

/**
 * undici's llhttp, driven more cheaply than undici drives it. undici makes a Buffer for each name
 * and value; here the callbacks note offsets, and strings are slices of one string per head.
 *
 * @returns {import("./readers.js").Reader}
 */
export function undiciReader(kind) {
  // Four per field: the start and end of its name, then of its value.
  const offsets = new Int32Array(4096);
  let used = 0;
  let complete = false;

  const proceed = () => 0;
  const env = {
    wasm_on_message_begin: proceed,
    wasm_on_url: proceed,
    wasm_on_status: proceed,
    wasm_on_body: proceed,
    wasm_on_message_complete: proceed,
    wasm_on_header_field(_parser, at, length) {
      offsets[used] = at - inputAt;
      offsets[used + 1] = offsets[used + 2] = offsets[used + 3] = at - inputAt + length;
      used += 4;
      return 0;
    },
    wasm_on_header_value(_parser, at, length) {
      const start = at - inputAt;
      let end = start + length;
      while (end > start && input[end - 1] <= SPACE) end--;
      offsets[used - 2] = start;
      offsets[used - 1] = end;
      return 0;
    },
    wasm_on_headers_complete() {
      complete = true;
      return SKIP_BODY;
    },
  };
  compiled ??= new WebAssembly.Module(simdBuild);
  const llhttp = new WebAssembly.Instance(compiled, { env }).exports;
  const parser = llhttp.llhttp_alloc(constants.TYPE[kind.toUpperCase()]);
  const inputAt = llhttp.malloc(INPUT_BYTES);
  const input = new Uint8Array(llhttp.memory.buffer, inputAt, INPUT_BYTES);

  const slice = (text, i) => text.slice(offsets[i], offsets[i + 1]);

  function isNamed(field, name) {
    const start = offsets[field];
    if (offsets[field + 1] - start !== name.length) return false;
    for (let i = 0; i < name.length; i++) {
      if ((input[start + i] | LOWER_CASE_BIT) !== name.charCodeAt(i)) return false;
    }
    return true;
  }

  function parse(bytes) {
    used = 0;
    complete = false;
    input.set(bytes);
    const status = llhttp.llhttp_execute(parser, inputAt, bytes.length);
    if (status !== constants.ERROR.OK || !complete) throw new Error("llhttp refused the head");
    return bytes.latin1Slice(0, bytes.length);
  }

  return {
    parse,
    parseText: (text) => parse(Buffer.from(text)),
    object(text) {
      const object = Object.create(null);
      for (let i = 0; i < used; i += 4) addField(object, slice(text, i), slice(text, i + 2));
      return object;
    },
    get(text, name) {
      let found;
      for (let i = 0; i < used; i += 4) {
        if (!isNamed(i, name)) continue;
        found = found === undefined ? slice(text, i + 2) : `${found}, ${slice(text, i + 2)}`;
      }
      return found;
    },
    visit(text) {
      let sum = 0;
      for (let i = 0; i < used; i += 2) sum += checksum(slice(text, i));
      return sum;
    },
    pairs: (text) =>
      Array.from({ length: used / 4 }, (_, i) => [slice(text, i * 4), slice(text, i * 4 + 2)]),
  };
}
