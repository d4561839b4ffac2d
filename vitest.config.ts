import { defineConfig } from "vitest/config";
import { inlinedWasm } from "./scripts/inline-wasm.js";
import { hideBuffer } from "./test/support/without-buffer.js";

/** Gives the source its core as the default build does. */
const coreAsString = {
  name: "core-as-string",
  enforce: "pre" as const,
  load: (id: string) => (id.endsWith(".wasm") ? inlinedWasm(id) : undefined),
};

const OWN_PROJECTS = ["test/conformance/**", "test/runtimes/**"];

/** Tests of the built package, of what runs only on Node, and of huge inputs, which are slow. */
const RUN_ONCE = [
  "test/{cli,examples}/**",
  "test/node/multer*.test.ts",
  "test/hostile/{growth,limits}.test.ts",
  "test/{bundles,docs,exports,package}.test.ts",
];

export default defineConfig({
  plugins: [coreAsString],
  test: {
    setupFiles: ["test/support/seed.ts"],
    testTimeout: 60_000,
    env: { TZ: "Asia/Kolkata" },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: OWN_PROJECTS,
          provide: { hasBuffer: true },
        },
      },
      {
        extends: true,
        plugins: [{ name: "hide-buffer", enforce: "pre", transform: hideBuffer }],
        test: {
          name: "no-buffer",
          include: ["test/**/*.test.ts"],
          exclude: [...OWN_PROJECTS, ...RUN_ONCE],
          provide: { hasBuffer: false },
        },
      },
      { extends: true, test: { name: "conformance", include: ["test/conformance/**/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "runtimes",
          include: ["test/runtimes/**/*.test.ts"],
          globalSetup: ["test/runtimes/support/setup.ts"],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
