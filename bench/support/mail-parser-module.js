import { readFileSync } from "node:fs";

/** mail-parser-wasm is built for bundlers, so each host brings its WebAssembly in its own way. */
export const MAIL_PARSER_WASM = new URL(
  "../node_modules/mail-parser-wasm/mail_parser_wasm_bg.wasm",
  import.meta.url,
);

export const compileMailParser = () => WebAssembly.compile(readFileSync(MAIL_PARSER_WASM));
