import { createJsScanner } from "./js";
import type { EngineName, Scanner } from "./scanner";
import { createWasmScanner } from "./wasm";

let best: Scanner | undefined;
let js: Scanner | undefined;
let wasmFailure: unknown;

function jsScanner(): Scanner {
  js ??= createJsScanner();
  return js;
}

function bestScanner(): Scanner {
  if (best === undefined) {
    try {
      best = createWasmScanner();
    } catch (error) {
      wasmFailure = error;
      best = jsScanner();
    }
  }
  return best;
}

/** The one scanner of an engine, made on first use. With no name, the best that runs here. */
export function selectScanner(name?: EngineName): Scanner {
  if (name === undefined) return bestScanner();
  if (name === "js") return jsScanner();
  if (name !== "wasm") throw new TypeError('engine must be "wasm" or "js"');
  const scanner = bestScanner();
  if (scanner === js) {
    const message = "The wasm engine is unavailable: WebAssembly SIMD is missing or forbidden here";
    throw new Error(message, { cause: wasmFailure });
  }
  return scanner;
}

/** The engine that parses by default: `"wasm"`, or `"js"` where WebAssembly SIMD cannot run. */
export function engine(): EngineName {
  return bestScanner().name;
}
