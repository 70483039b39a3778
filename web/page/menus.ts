// The menus of examples and of saved programs.

import { button, element, fill, part } from "./dom";
import { EXAMPLES, type Example } from "./examples";
import { Draft, remember, savedPrograms, type Saved } from "./storage";

/** A button that closes its menu. */
function item(menu: HTMLElement, content: Node | string, act: () => void): HTMLElement {
  return button("item", content, () => {
    menu.hidePopover();
    act();
  });
}

/** Fills the menu of examples. */
export function offerExamples(open: (example: Example) => void): void {
  const menu = part("examples");
  const sections = EXAMPLES.map(([heading, examples]) => {
    const items = examples.map((example) =>
      item(menu, example.title, () => {
        open(example);
      }),
    );
    return element("section", "", element("h2", "", heading), items);
  });
  fill(menu, sections);
}

/** Describes a saved program by its first line of code, and the time when it was begun. */
function summary({ id, text }: Saved): HTMLElement {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const begun = new Date(parseInt(id)).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const first = lines.find((line) => !line.startsWith("--")) ?? lines[0] ?? "";
  return element(
    "span",
    "",
    element("code", "", first.slice(0, 80)),
    element("small", "quiet", begun),
  );
}

/** Fills the menu of saved programs each time that it opens. */
export function offerPrograms(open: (draft: Draft) => void): void {
  const menu = part("programs");
  const row = (saved: Saved) => {
    const remove = () => {
      if (!confirm("Delete this program from the browser?")) return;
      remember(`program:${saved.id}`, undefined);
      list();
    };
    const opener = item(menu, summary(saved), () => {
      open(new Draft(saved.text, saved.id));
    });
    return element("div", "saved", opener, button("small", "Delete", remove));
  };
  const list = () => {
    const blank = item(menu, "New program", () => {
      open(new Draft(""));
    });
    const note = element("p", "quiet", "Each program that you edit is kept here, in this browser.");
    fill(menu, blank, savedPrograms().map(row), note);
  };
  menu.addEventListener("beforetoggle", list);
}
