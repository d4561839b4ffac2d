// Serves the inspector. It is bundled because a web worker cannot use an import map.
//
//     node docs/examples/inspector/serve.js 8080

import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const bundler = await context({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["page.js", "worker.js"],
  bundle: true,
  format: "esm",
  loader: { ".eml": "text" },
  outdir: "build",
  write: false,
});
const { port } = await bundler.serve({
  servedir: ".",
  host: "127.0.0.1",
  port: Number(process.argv[2] ?? 8080),
});
console.log(`Listening on http://127.0.0.1:${port}/`);
