// Joins the page, its styles, the worker and the WebAssembly into dist/index.html.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { buildSync, type BuildOptions } from "esbuild";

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

/** The licences of the npm packages that these files belong to, as an HTML comment. */
function licences(inputs: string[]): string {
  const packages = new Set(
    inputs.flatMap((path) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []),
  );
  const notices = [...packages]
    .sort()
    .map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  return `<!--\n${notices.join("\n").replaceAll("--", "- -")}-->\n`;
}

const wasm = readFileSync("target/bindings/minhs_web_bg.wasm");
const module = gzipSync(wasm, { level: 9 }).toString("base64");
const define = {
  WORKER: JSON.stringify(bundled("page/worker.ts").text),
  MODULE: JSON.stringify(module),
};
const script = bundled("page/main.ts", { define, loader: { ".mhs": "text" } });

// The page can run no script but its own, and can fetch nothing.
const hash = createHash("sha256").update(script.text).digest("base64");
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
].join("; ");

const page =
  readFileSync("page/index.html", "utf8")
    .replace("{{policy}}", policy)
    .replace("<!-- style -->", () => `<style>${bundled("page/styles/index.css").text}</style>`)
    .replace("<!-- script -->", () => `<script>${script.text}</script>`) + licences(script.inputs);

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES)
  throw new Error(`the page has ${String(bytes)} bytes, and may have ${String(MOST_BYTES)}`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", page);
console.log(`web/dist/index.html: ${(bytes / 1e6).toFixed(1)} MB`);
