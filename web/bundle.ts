// Joins the page, its styles, the worker and the WebAssembly into dist/index.html.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { buildSync, type BuildOptions } from "esbuild";

import { licences } from "./licences";

const MOST_BYTES = 5_000_000;

/** Bundles a file with all that it imports. Also gives the paths of the files that went in. */
function bundled(entry: string, options: BuildOptions = {}): { text: string; inputs: string[] } {
  const common = { entryPoints: [entry], bundle: true, minify: true, target: "es2022" };
  const { outputFiles, metafile } = buildSync({
    ...common,
    ...options,
    write: false,
    metafile: true,
  });
  return { text: outputFiles[0]?.text ?? "", inputs: Object.keys(metafile.inputs) };
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

const wasm = readFileSync("target/bindings/minhs_web_bg.wasm");
const module = gzipSync(wasm, { level: 9 }).toString("base64");
const define = {
  WORKER: JSON.stringify(bundled("page/worker.ts").text),
  MODULE: JSON.stringify(module),
};
const script = bundled("page/main.ts", { define, loader: { ".mhs": "text", ".md": "text" } });

// The page can run no script but its own, and can fetch nothing.
const hash = createHash("sha256").update(script.text).digest("base64");
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
].join("; ");

const page = readFileSync("page/index.html", "utf8")
  .replace("{{policy}}", policy)
  .replace("<!-- style -->", () => `<style>${bundled("page/styles/index.css").text}</style>`)
  .replace("<!-- licences -->", () => escaped(licences(script.inputs)))
  .replace("<!-- script -->", () => `<script>${script.text}</script>`);

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES)
  throw new Error(`the page has ${String(bytes)} bytes, and may have ${String(MOST_BYTES)}`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", page);
console.log(`web/dist/index.html: ${(bytes / 1e6).toFixed(1)} MB`);
