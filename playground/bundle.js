// The part of the build that needs Node: node bundle.js TABLES.json SITE. build.py starts it.

import { appendFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { writeManual } from "./manual.js";

const PYODIDE = ["pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"];
const [tables, site] = process.argv.slice(2);
const read = (path) => readFileSync(path, "utf-8");

await build({
  entryPoints: ["main.js", "worker.js", "style.css", "manual.css", "index.html", "frame.html"].map((name) => `web/${name}`),
  outdir: site,
  alias: { tables },
  external: ["./pyodide/*"],
  loader: { ".html": "copy" },
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  logLevel: "warning",
});
for (const name of PYODIDE) cpSync(`node_modules/pyodide/${name}`, join(site, "pyodide", name));
await writeManual(JSON.parse(read(tables)), join(site, "manual"));

for (const [folder, { dev, version, license }] of Object.entries(JSON.parse(read("package-lock.json")).packages)) {
  if (!folder || dev) continue;
  const texts = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name)).map((name) => read(join(folder, name)));
  const heading = `==== ${folder.replace("node_modules/", "")} ${version} (${license})`;
  appendFileSync(join(site, "licences.txt"), ["", heading, ...texts].join("\n\n"));
}
