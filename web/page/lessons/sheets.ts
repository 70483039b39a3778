// Sheets: the tutorial, those that come with minhs, and those that the user has opened.

import tutorial from "../../../docs/tutorial.md";
import evaluation from "../../../examples/sheets/evaluation.md";
import inference from "../../../examples/sheets/inference.md";
import generalising from "../../../examples/sheets/let.md";
import unification from "../../../examples/sheets/unification.md";
import { namesAfter, recall, remember, stringsIn } from "../storage";

/** Prose with exercises in it, as `minhs mark` reads it. */
export interface Sheet {
  /** Answers and progress are stored under this. */
  id: string;
  /** Its title, or the name of its file. */
  name: string;
  text: string;
  /** A program whose definitions are in scope in the exercises. */
  definitions: string;
}

/** The sheet that Lessons opens at first. */
export const TUTORIAL: Sheet = {
  id: "tutorial",
  name: "Tutorial",
  text: tutorial,
  definitions: "",
};

/** More exercises for each part of the tutorial. */
export const PRACTICE: Sheet[] = [
  { id: "unification", name: "Unification sheet", text: unification, definitions: "" },
  { id: "inference", name: "Inference sheet", text: inference, definitions: "" },
  { id: "let", name: "Generalisation sheet", text: generalising, definitions: "" },
  { id: "evaluation", name: "Evaluation sheet", text: evaluation, definitions: "" },
];

const BUILT_IN = [TUTORIAL, ...PRACTICE];

/** The 64-bit FNV-1a hash of a text. */
function hash(text: string): string {
  let value = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) {
    value = BigInt.asUintN(64, (value ^ BigInt(byte)) * 0x100000001b3n);
  }
  return value.toString(36);
}

/** A sheet from a file or a link. The same text has the same id, and so finds its answers again. */
export function newSheet(name: string, written: string, definitions: string): Sheet {
  const text = written.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return { id: hash(JSON.stringify([text, definitions])), name, text, definitions };
}

/** The sheet with an id, if it is built in or saved. */
export function findSheet(id: string): Sheet | undefined {
  const { name, text, definitions = "" } = Object.fromEntries(stringsIn(recall(`sheet:${id}`)));
  if (name !== undefined && text !== undefined) return { id, name, text, definitions };
  return BUILT_IN.find((it) => it.id === id);
}

/** The sheets that the user has opened from files and links. */
export function savedSheets(): Sheet[] {
  const sheets = namesAfter("sheet:").flatMap((id) => findSheet(id) ?? []);
  return sheets.sort((a, b) => a.name.localeCompare(b.name));
}

/** Keeps a sheet in the browser, unless it is built in. */
export function saveSheet(sheet: Sheet): void {
  if (!BUILT_IN.includes(sheet)) remember(`sheet:${sheet.id}`, JSON.stringify(sheet));
}

/** Removes a saved sheet and the answers to it. */
export function deleteSheet({ id }: Sheet): void {
  for (const rest of namesAfter(`answer:${id}:`)) remember(`answer:${id}:${rest}`, undefined);
  remember(`lesson:${id}`, undefined);
  remember(`sheet:${id}`, undefined);
}
