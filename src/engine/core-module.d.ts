declare module "*.wasm" {
  /** A string in the default build. Compiled already where the runtime forbids compiling bytes. */
  const core: string | WebAssembly.Module;
  export default core;
}
