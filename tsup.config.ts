import { defineConfig } from "tsup";

const entry = {
  index: "src/index.ts",
  charset: "src/charset/index.ts",
  fields: "src/fields/index.ts",
  mail: "src/mail/index.ts",
  multipart: "src/multipart/index.ts",
  structured: "src/structured/index.ts",
};

export default defineConfig({
  entry: { ...entry, cli: "src/cli/main.ts" },
  format: ["esm", "cjs"],
  target: "es2022",
  dts: { entry },
  clean: true,
  splitting: true,
  // Has Rollup write the CommonJS chunks. The default turns `?.` into slow helper calls.
  treeshake: true,
  // Inlines the layout's constants, which the hot loops would otherwise load as variables.
  minifySyntax: true,
  loader: { ".wasm": "base64" },
});
