import { defineConfig } from "tsup";

export default defineConfig({
  entry: { index: "src/index.ts", cli: "src/cli/main.ts" },
  format: ["esm", "cjs"],
  target: "es2022",
  dts: { entry: { index: "src/index.ts" } },
  clean: true,
  splitting: true,
  // Has Rollup write the CommonJS chunks. The default turns `?.` into slow helper calls.
  treeshake: true,
  // Inlines the layout's constants, which the hot loops would otherwise load as variables.
  minifySyntax: true,
  loader: { ".wasm": "base64" },
});
