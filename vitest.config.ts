import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

/** Gives the source its core as the default build does. */
const coreAsBase64 = {
  name: "core-as-base64",
  enforce: "pre" as const,
  load: (id: string) =>
    id.endsWith(".wasm") ? `export default "${readFileSync(id, "base64")}"` : undefined,
};

export default defineConfig({
  plugins: [coreAsBase64],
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
          exclude: ["test/conformance/**", "test/runtimes/**"],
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
