// The licence notices of everything that is bundled in the page, which must go with any copy of it.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const TARGET = "wasm32-unknown-unknown";
const NOTICE_FILE = /^(licen[cs]e|unlicense|copying|copyright|notice)/i;

/** An npm package or a Rust crate. */
interface Package {
  name: string;
  version: string;
  /** The licence's SPDX name, such as `MIT OR Apache-2.0`. */
  license: string;
  folder: string;
}

/** The npm packages that these files belong to. */
function npmPackages(files: string[]): Package[] {
  const folders = files.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Package;
    return { ...manifest, folder };
  });
}

function cargo(...words: string[]): string {
  return execFileSync("cargo", [...words, "--locked"], { encoding: "utf8", maxBuffer: 1 << 26 });
}

/** The crates from the registry that are compiled into the WebAssembly. */
function crates(): Package[] {
  const tree = cargo("tree", `--target=${TARGET}`, "--edges=normal,no-proc-macro", "--prefix=none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const metadata = cargo("metadata", "--format-version=1", `--filter-platform=${TARGET}`);
  const { packages } = JSON.parse(metadata) as {
    packages: (Omit<Package, "folder"> & { source: string | null; manifest_path: string })[];
  };
  return packages
    .filter(({ name, version, source }) => source !== null && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

/** The texts of a package's licence files. The build fails if there is none to pass on. */
function noticesOf({ name, folder }: Package): string[] {
  const files = readdirSync(folder, { withFileTypes: true });
  const notices = files.filter((file) => file.isFile() && NOTICE_FILE.test(file.name));
  if (notices.length === 0) throw new Error(`${name} comes with no licence file`);
  const read = (file: string) => readFileSync(join(folder, file), "utf8");
  return notices.map((file) => read(file.name).replaceAll("\r", "").trim());
}

/** The notices for a bundle of these files and the WebAssembly. Each text is given once. */
export function licences(files: string[]): string {
  const holders = new Map<string, string[]>();
  for (const it of [...crates(), ...npmPackages(files)]) {
    for (const text of noticesOf(it)) {
      holders.set(text, [...(holders.get(text) ?? []), `${it.name} ${it.version} (${it.license})`]);
    }
  }
  const library =
    "The Rust standard library (MIT OR Apache-2.0)\n\n" +
    "Copyright (c) The Rust Project Contributors. It is used under the Apache License, " +
    "Version 2.0, whose text is among those below.";
  const notices = [...holders].map(([text, names]) => `${names.join("\n")}\n\n${text}`);
  return [library, ...notices].join(`\n\n${"─".repeat(40)}\n\n`);
}
