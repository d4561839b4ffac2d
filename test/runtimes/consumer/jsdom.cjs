const { ENTRIES, EXPECTED, POLYFILLS, use } = require("./polyfilled.cjs");

/** Jest's tests, given its globals and a way to load a module. */
module.exports = ({ expect, test }, load) => {
  const library = [];

  test("every entry point loads with no polyfill", async () => {
    expect(Object.keys(POLYFILLS).filter((name) => name in globalThis)).toEqual([]);
    for (const entry of ENTRIES) library.push(await load(entry));
  });

  test("the polyfills suffice", async () => {
    Object.assign(globalThis, POLYFILLS);
    expect(new TextEncoder().encode("")).not.toBeInstanceOf(Uint8Array);
    for (const engine of ["wasm", "js"]) expect(await use(library, engine)).toEqual(EXPECTED);
  });
};
