// Finds the minhs program without letting the open workspace have a say.
//
// Given a bare name, Windows looks in the current folder before the PATH, and an extension's child
// starts in the workspace. So a `minhs.exe` in a downloaded folder would be run. An absolute path
// leaves the system nothing to search for.

import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";

/**
 * The absolute path of the program that the setting `minhs.path` names, if there is one.
 * A bare name is looked for on the search path, and a relative path starts at the home folder.
 */
export function findProgram(setting: string, searchPath: string, home: string): string | undefined {
  // An entry such as `.`, or an empty one, would mean the current folder.
  const folders = searchPath.split(delimiter).filter((folder) => isAbsolute(folder));
  const paths =
    basename(setting) === setting
      ? folders.map((folder) => join(folder, setting))
      : [resolve(home, setting.replace(/^~[/\\]/, ""))];
  const extensions = process.platform === "win32" ? [".exe", ""] : [""];
  return paths.flatMap((path) => extensions.map((it) => path + it)).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
