// Stands in for @assemblyscript/loader in the builds for the web. The core needs none of the
// loader's helpers, which weigh 2 kB gzipped, and a worker cannot resolve a package by its name.

export function instantiateSync(module: WebAssembly.Module): { instance: WebAssembly.Instance } {
  return { instance: new WebAssembly.Instance(module) };
}
