// Which program the extension starts.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { findProgram } from "../src/program";

void test("a program in the workspace is never chosen", (context) => {
  const root = mkdtempSync(join(tmpdir(), "minhs-"));
  const start = process.cwd();
  context.after(() => {
    process.chdir(start);
    rmSync(root, { recursive: true });
  });
  const home = join(root, "home");
  const workspace = join(root, "workspace");
  for (const folder of [home, workspace]) {
    mkdirSync(folder);
    writeFileSync(join(folder, "minhs"), "", { mode: 0o755 });
  }
  process.chdir(workspace);

  const installed = join(home, "minhs");
  assert.equal(findProgram("minhs", ["", ".", home].join(delimiter), home), installed);
  assert.equal(findProgram("minhs", ["", "."].join(delimiter), home), undefined);
  for (const setting of ["./minhs", "~/minhs", installed]) {
    assert.equal(findProgram(setting, "", home), installed);
  }
});
