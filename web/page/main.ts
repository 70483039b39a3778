// The page: its parts, and how they are joined.

import { button, copy, fill, part } from "./dom";
import { Editor } from "./editor";
import { Engine } from "./engine";
import { WELCOME } from "./examples";
import { readLink, writeLink, type Link } from "./link";
import { offerExamples, offerPrograms } from "./menus";
import { Repl } from "./repl";
import { Results } from "./results";
import { Draft, recall, remember, savedPrograms } from "./storage";
import { VIEWS } from "./views/list";
import { Viewer } from "./views/viewer";

const checker = new Engine();
const editor = new Editor(part("editor"), checker, () => {
  part("unsaved").hidden = draft.save(editor.text);
  part("visiting").hidden = true;
  leaveLink();
  results.update();
});
const viewer = new Viewer(() => editor.text, leaveLink);
const results = new Results(
  editor,
  checker,
  (definitions) => {
    viewer.offer(definitions);
  },
  (name) => {
    open({ view: "inference", question: name });
  },
);
new Repl(() => editor.text, checker);

let draft = Draft.restored() ?? new Draft(WELCOME);
let shown = "program";
const tabs = [{ id: "program", title: "Program" }, ...VIEWS].map(({ id, title }) => {
  const tab = button("tab", title, () => {
    show({ view: id });
  });
  return { id, tab };
});

/**
 * Takes the link out of the address. After a change it is stale, and a reload would go back to it.
 */
function leaveLink(): void {
  if (location.hash !== "") history.replaceState(null, "", location.href.split("#")[0]);
  remember("flags", viewer.question.flags, "sessionStorage");
}

/** Switches to a view, or to the program if the link names no view. */
function show({ view: id, question, flags }: Link, isExample = false): void {
  const view = VIEWS.find((it) => it.id === id);
  shown = view?.id ?? "program";
  for (const { id, tab } of tabs) tab.ariaCurrent = id === shown ? "page" : null;
  part("program").hidden = view !== undefined;
  part("viewer").hidden = view === undefined;
  viewer.open(view, question, flags, isExample);
  remember("view", shown, "sessionStorage");
  remember("flags", viewer.question.flags, "sessionStorage");
}

/** Puts a program in the editor. */
function edit(next: Draft): void {
  draft = next;
  editor.open(draft.text);
  draft.keepForReload();
  part("visiting").hidden = draft.id !== undefined || savedPrograms().length === 0;
  results.update();
}

/** Opens a link or an example. The program that was in the editor stays saved. */
function open(link: Link, isExample = false): void {
  if (link.code !== undefined) edit(new Draft(link.code));
  show({ flags: "", ...link }, isExample);
  if (shown !== "program") part("stage").focus({ preventScroll: true });
}

function openSaved(saved: Draft): void {
  leaveLink();
  edit(saved);
  show({});
}

fill(
  part("tabs"),
  tabs.map(({ tab }) => tab),
);
offerExamples((example) => {
  leaveLink();
  open(example, true);
});
offerPrograms(openSaved);

part("go-back").addEventListener("click", () => {
  openSaved(Draft.editedLast() ?? new Draft(WELCOME));
});

part("copy-link").addEventListener("click", () => {
  const { program, flags, text } = viewer.question;
  const link =
    shown === "program"
      ? { code: editor.text }
      : { code: program, view: shown, flags, question: text };
  void copy(writeLink(link), "The link");
});

const root = document.documentElement;
root.style.colorScheme = recall("theme") ?? "";
part("theme").addEventListener("click", () => {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (root.style.colorScheme || system) === "dark" ? "light" : "dark";
  root.style.colorScheme = next === system ? "" : next;
  remember("theme", root.style.colorScheme);
});

addEventListener("hashchange", () => {
  const link = readLink(location.hash);
  if (link) open(link);
});

const link = readLink(location.hash);
if (link?.code === undefined) edit(draft);
if (link) {
  open(link);
} else {
  show({
    view: recall("view", "sessionStorage") ?? "",
    flags: recall("flags", "sessionStorage") ?? "",
  });
}
