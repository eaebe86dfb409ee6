// Join the page's scripts and styles with their packages, into the folder that is named.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: { page: "main.js", worker: "worker.js", style: "styles/main.css" },
  outdir: process.argv[2],
  bundle: true,
  format: "esm",
  minify: true,
  // Pyodide tells its own classes apart by their names.
  keepNames: true,
  loader: { ".woff2": "file" },
  external: ["node:*", "ws"],
  logLevel: "error",
});
