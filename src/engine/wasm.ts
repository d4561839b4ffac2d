import { instantiateSync } from "@assemblyscript/loader";
import coreModule from "../../build/core.wasm";
import { fromByteString } from "../syntax/bytes";
import { type Core, Scanner } from "./scanner";

type WithMemory<Exports> = Exports & { memory: WebAssembly.Memory };

/** Throws where WebAssembly or its SIMD is missing or forbidden. */
export function instantiate<Exports>(source: string | WebAssembly.Module): WithMemory<Exports> {
  const module =
    typeof source === "string" ? new WebAssembly.Module(fromByteString(atob(source))) : source;
  return instantiateSync(module).instance.exports as WithMemory<Exports>;
}

export function createWasmScanner(): Scanner {
  const { memory, ...core } = instantiate<Core>(coreModule);
  return new Scanner("wasm", memory.buffer, core);
}
