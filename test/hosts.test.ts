// The built package on hosts that lack a global, or have another thing under its name.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction, createContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { ENTRIES, EXPECTED, POLYFILLS, use } from "./runtimes/consumer/polyfilled.cjs";
import { ENGINES } from "./support/engines";
import { runModule } from "./support/node";

/** Loads the CommonJS build in a new realm, which has `globals` and the language's own. */
function loadInRealm(globals) {
  const parsingContext = createContext(globals);
  const loaded = new Map();
  const requireFrom = (parent) => (name) => {
    const path = createRequire(parent).resolve(name);
    if (!loaded.has(path)) {
      loaded.set(path, {});
      const run = compileFunction(readFileSync(path, "utf8"), ["exports", "require"], {
        parsingContext,
      });
      run(loaded.get(path), requireFrom(path));
    }
    return loaded.get(path);
  };
  return ENTRIES.map(requireFrom(import.meta.url));
}

/** What jsdom has of the web's globals that the package uses. */
const IN_JSDOM = { atob, btoa, Blob, clearTimeout, crypto, File, FormData, setTimeout };

describe("without TextDecoder, TextEncoder and web streams", () => {
  it.each(["require(name)", "import(name)", "import(webBuild(name))"])("%s works", (load) => {
    const program = `
      import { createRequire } from "node:module";
      const require = createRequire(import.meta.url);
      const webBuild = (name) => "./dist/" + (name.split("/")[1] ?? "index") + ".js";
      for (const name of Object.getOwnPropertyNames(globalThis))
        if (/^Text|Stream/.test(name)) delete globalThis[name];
      for (const name of ${JSON.stringify(ENTRIES)}) console.log(typeof (await ${load}));`;
    expect(runModule(program)).toBe("object\n".repeat(ENTRIES.length));
  });

  it.each(ENGINES)(
    "the polyfills suffice, from another realm and after loading (%s)",
    async (engine) => {
      for (const more of [{}, { Buffer }]) {
        const globals = { ...IN_JSDOM, ...more };
        const library = loadInRealm(globals);
        Object.assign(globals, POLYFILLS);
        expect(await use(library, engine)).toEqual(EXPECTED);
      }
    },
  );

  it.each(Object.keys(POLYFILLS))("an error names %s if it is left out", async (name) => {
    const globals = { ...IN_JSDOM, ...POLYFILLS };
    delete globals[name];
    await expect(use(loadInRealm(globals), "wasm")).rejects.toThrow(`${name} is not defined`);
  });

  it("does not take a charset for unknown", () => {
    const [, charset] = loadInRealm({ ...IN_JSDOM });
    expect(() => charset.decodeWords("=?koi8-r?B?wQ==?=")).toThrow("TextDecoder is not defined");
  });
});

describe("a global named Buffer", () => {
  const withSlice = (latin1Slice) => ({
    from: (memory) => Object.assign(Buffer.from(memory), { latin1Slice: latin1Slice(memory) }),
  });
  const OTHERS = {
    null: null,
    "an element": { id: "Buffer", tagName: "DIV" },
    "a class with no from": class {},
    "a from that throws": { from: () => JSON.parse("") },
    "a from that gives nothing": { from: () => null },
    "a polyfill with no latin1Slice": { from: (memory) => new Uint8Array(memory) },
    "a from that copies": { from: (memory) => Buffer.from(new Uint8Array(memory)) },
    "a latin1Slice that is no function": withSlice(() => 1),
    "a latin1Slice that gives junk": withSlice(() => () => "junk"),
    "a latin1Slice of UTF-8": withSlice(
      (memory) => (from, to) => Buffer.from(memory).toString("utf8", from, to),
    ),
  };

  it.each(Object.keys(OTHERS))("is ignored if it is %s", async (name) => {
    const library = loadInRealm({ ...IN_JSDOM, ...POLYFILLS, Buffer: OTHERS[name] });
    for (const engine of ENGINES) expect(await use(library, engine)).toEqual(EXPECTED);
  });

  it("is used if it is Node's, which spares a head the need for TextDecoder", () => {
    const [http] = loadInRealm({ ...IN_JSDOM, Buffer });
    const head = Buffer.from("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
    expect(http.parseRequest(head, { engine: "wasm" }).headers.get("host")).toBe("a");
  });

  it.each(ENGINES)(
    "is used if its writers need a length that fits, as in workerd (%s)",
    (engine) => {
      function from(memory) {
        const buffer = Buffer.from(memory);
        for (const writer of ["utf8Write", "latin1Write"]) {
          buffer[writer] = (text, at, most = buffer.length) => {
            if (at + most > buffer.length) throw new RangeError("The length is out of range");
            return Buffer.prototype[writer].call(buffer, text, at, most);
          };
        }
        return buffer;
      }
      const [http] = loadInRealm({ ...IN_JSDOM, Buffer: { from } });
      const head = `GET / HTTP/1.1\r\nHost: a\r\nPrice: ${"€".repeat(50)}\r\n\r\n`;
      const request = http.parseRequest(head + "€".repeat(20_000), { engine });
      expect(Buffer.from(http.formatRequest(request)).toString()).toBe(head);
    },
  );
});
