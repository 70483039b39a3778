// The menus of examples and of saved work.

import { button, element, fill, part, type Content } from "./dom";
import { deleteProgram, Draft, savedPrograms, type Saved } from "./drafts";
import { EXAMPLES, type Example } from "./examples";
import { chooseFiles } from "./files";
import { deleteSheet, PRACTICE, savedSheets, type Sheet } from "./lessons/sheets";
import { isWorkAtRisk } from "./storage";

/** What the menus open. */
export interface Opener {
  example: (example: Example) => void;
  program: (draft: Draft) => void;
  sheet: (sheet: Sheet) => void;
}

/** A button that closes its menu. */
export function item(menu: HTMLElement, content: Content, act: () => void): HTMLElement {
  return button("item", content, () => {
    menu.hidePopover();
    act();
  });
}

/** Some items under a heading. */
export function group(heading: string, items: HTMLElement[]): HTMLElement {
  return element("section", "", element("h2", "", heading), items);
}

/** Fills the menu of examples. */
export function offerExamples(open: Opener): void {
  const menu = part("examples");
  const groups = EXAMPLES.map(([heading, examples]) =>
    group(
      heading,
      examples.map((example) => item(menu, example.title, () => open.example(example))),
    ),
  );
  const sheets = PRACTICE.map((sheet) => item(menu, sheet.name, () => open.sheet(sheet)));
  fill(menu, groups, group("More exercises", sheets));
}

/**
 * Describes a saved program by its first line of code, its name, and the time when it was begun.
 */
function summary({ id, name, text }: Saved): HTMLElement {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const first = lines.find((line) => !line.startsWith("--")) ?? lines[0] ?? "";
  const begun = new Date(parseInt(id)).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const details = element("small", "quiet", name && `${name}, `, begun);
  return element("span", "", element("code", "", first.slice(0, 80)), details);
}

/** Fills the menu of saved programs and sheets each time that it opens. */
export function offerSaved(open: Opener): void {
  const menu = part("programs");
  const row = (opener: HTMLElement, what: string, remove: () => void) => {
    const removeIfSure = () => {
      if (!confirm(`Delete ${what} from the browser?`)) return;
      remove();
      list();
    };
    return element("div", "saved", opener, button("small", "Delete", removeIfSure));
  };
  const programRow = (saved: Saved) => {
    const draft = new Draft(saved.text, saved.name, saved.id);
    const opener = item(menu, summary(saved), () => open.program(draft));
    return row(opener, "this program", () => deleteProgram(saved.id));
  };
  const sheetRow = (sheet: Sheet) => {
    const opener = item(menu, sheet.name, () => open.sheet(sheet));
    return row(opener, "this sheet and your answers", () => deleteSheet(sheet));
  };
  const list = () => {
    const sheets = savedSheets().map(sheetRow);
    const note = isWorkAtRisk()
      ? "This browser is not saving, so some of these last only while the page is open."
      : "Each program that you edit is kept here, in this browser.";
    fill(
      menu,
      item(menu, "New program", () => open.program(new Draft(""))),
      item(menu, "Open a program or a sheet…", chooseFiles),
      savedPrograms().map(programRow),
      sheets.length > 0 && group("Sheets", sheets),
      element("p", "quiet", note),
    );
  };
  menu.addEventListener("beforetoggle", list);
}
