// Bundles the extension, and gathers the licences of the packages that end up in the bundle.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
  metafile: true,
});

const PACKAGE_FOLDER = /.*node_modules\/(@[^/]+\/)?[^/]+/;
const folders = Object.keys(metafile.inputs).flatMap((it) => PACKAGE_FOLDER.exec(it)?.[0] ?? []);

const notices = [...new Set(folders)].sort().map((folder) => {
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (licence === undefined) {
    throw new Error(`${folder} is bundled, but has no licence file`);
  }
  const name = folder.replace(/.*node_modules\//, "");
  return `======== ${name} ========\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync("dist/NOTICES.txt", notices.join("\n"));
