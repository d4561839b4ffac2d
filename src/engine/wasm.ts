import { instantiateSync } from "@assemblyscript/loader";
import coreModule from "../../build/core.wasm";
import { fromByteString } from "../syntax/bytes";
import { type Core, Scanner } from "./scanner";

/** Throws where WebAssembly or its SIMD is missing or forbidden. */
export function createWasmScanner(): Scanner {
  const module =
    typeof coreModule === "string"
      ? new WebAssembly.Module(fromByteString(atob(coreModule)))
      : coreModule;
  const { exports } = instantiateSync(module).instance;
  const { memory, scanHead, findNeedle } = exports as unknown as Core & {
    memory: WebAssembly.Memory;
  };
  return new Scanner("wasm", memory.buffer, { scanHead, findNeedle });
}
