// The page: its parts, and how they are joined.

import { displayAs, isPhone, isUnicode, offerDisplay } from "./display";
import { button, byId, copy, fill, notify, onClick, part } from "./dom";
import { Draft } from "./drafts";
import { acceptFiles, type TextFile } from "./files";
import help from "./help.md";
import { LessonsPane } from "./lessons/pane";
import { newSheet, TUTORIAL } from "./lessons/sheets";
import { asksToEmbed, IS_EMBEDDED, leaveLink, readLink, writeLink, type Link } from "./link";
import { reader, render } from "./markdown";
import { offerExamples, offerSaved, type Opener } from "./menus";
import { activateDividers } from "./panes";
import { ProgramTab } from "./program";
import { isWorkAtRisk, recallInTab, rememberInTab, watchRisk } from "./storage";
import { VIEWS } from "./views/list";
import { Viewer } from "./views/viewer";

const viewer: Viewer = new Viewer(() => program.text, leaveLink);
const program = new ProgramTab(
  (definitions) => viewer.offer(definitions),
  (name) => {
    open({ view: "inference", question: name });
    focusView();
  },
);
const lessons: LessonsPane = new LessonsPane({
  show(link, asked) {
    open(link, lessons.definitions);
    if (asked) leaveLessonFor(part("workspace"));
  },
  enter(lines) {
    show({});
    for (const line of lines) program.repl.submit(line);
    leaveLessonFor(part("repl"));
  },
});

const tabs = [{ id: "program", title: "Program" }, ...VIEWS].map(({ id, title }) => ({
  id,
  tab: button("tab", title, () => {
    show({ view: id });
    if (lessons.isOpen && isPhone()) part("workspace").scrollIntoView();
  }),
}));

/** Switches to a view, or to the program if the link names no view. */
function show(link: Link, definitions?: string): void {
  const view = VIEWS.find((it) => it.id === link.view);
  const shown = view?.id ?? "program";
  for (const { id, tab } of tabs) tab.ariaCurrent = id === shown ? "page" : null;
  part("program").hidden = view !== undefined;
  part("viewer").hidden = view === undefined;
  viewer.open(view, link, definitions);
  rememberInTab("view", shown);
}

/**
 * Opens a program, a question or both. A question with its own `definitions` ignores the editor.
 */
function open(link: Link, definitions?: string): void {
  if (link.code !== undefined) program.open(new Draft(link.code, link.name));
  show({ ...link, flags: link.flags ?? "" }, definitions);
}

/** Hands the keys to the view, if one is shown. */
function focusView(): void {
  if (!part("viewer").hidden) part("stage").focus({ preventScroll: true });
}

/** How far a phone had scrolled when the user last left the lesson's text. */
let placeInLesson = 0;

/** Turns to what a lesson has just opened. On a phone that is below the lesson. */
function leaveLessonFor(pane: HTMLElement): void {
  leaveLink();
  focusView();
  if (!isPhone()) return;
  placeInLesson = scrollY;
  pane.scrollIntoView();
}

/** Opens the link that is in the address. */
function follow(link: Link): void {
  displayAs(link);
  const { sheet, lesson, name = "Sheet", code = "" } = link;
  if (sheet !== undefined) {
    // The code is the sheet's definitions, so the editor stays as it is.
    show({});
    void lessons.open(newSheet(name, sheet, code), { lesson });
    return;
  }
  open(link);
  if (!IS_EMBEDDED) focusView();
  if (lesson !== undefined) {
    const keepsTabs = link.view !== undefined || link.code !== undefined;
    void lessons.open(TUTORIAL, { lesson, keepsTabs });
  }
}

/** A link to the tab that is shown. */
function currentLink(): Link {
  const link = part("viewer").hidden
    ? { name: program.draft.name, code: program.text }
    : viewer.link;
  return { ...link, unicode: isUnicode() ? "1" : undefined };
}

async function isSheet({ name, text }: TextFile): Promise<boolean> {
  if (/\.m?hs$/i.test(name)) return false;
  if (/\.(md|markdown)$/i.test(name)) return true;
  const places = await lessons.exercisesOf(text);
  return "Err" in places || places.Ok.length > 0;
}

/** Opens a program, or a sheet. A program that comes with a sheet is that sheet's definitions. */
async function openFiles(files: TextFile[]): Promise<void> {
  const areSheets = await Promise.all(files.map(isSheet));
  const [sheet, ...otherSheets] = files.filter((_, index) => areSheets[index]);
  const [code, ...otherCode] = files.filter((_, index) => !areSheets[index]);
  if (otherSheets.length + otherCode.length > 0) {
    notify("Open one program, one sheet, or a sheet together with its definitions.");
  } else if (sheet) {
    opener.sheet(newSheet(sheet.name, sheet.text, code?.text ?? ""));
  } else if (code) {
    opener.program(new Draft(code.text, code.name));
  }
}

const opener: Opener = {
  example(example) {
    leaveLink();
    open(example, "");
    focusView();
  },
  program(draft) {
    leaveLink();
    program.open(draft);
    show({});
  },
  sheet(sheet) {
    leaveLink();
    void lessons.open(sheet);
  },
};

fill(
  part("tabs"),
  tabs.map(({ tab }) => tab),
);
offerExamples(opener);
offerSaved(opener);
acceptFiles(openFiles);
activateDividers();
offerDisplay(() => {
  program.results.update();
  viewer.redraw();
  void lessons.markAll();
});

onClick("back-to-lesson", () => scrollTo(0, placeInLesson));
onClick("copy-link", () => void copy(writeLink(currentLink()), "The link"));
onClick("open-full", () => {
  window.open(writeLink(lessons.isOpen ? lessons.link : currentLink()), "_blank", "noopener");
});
fill(part("help-text"), render(reader(true).parse(help, {})));
onClick("open-help", () => byId("help", HTMLDialogElement).showModal());

// An embedded page never stores anything, and must not hold up the page that it is in.
if (!IS_EMBEDDED) {
  watchRisk((isAtRisk) => (part("unsaved").hidden = !isAtRisk));
  addEventListener("beforeunload", (event) => {
    if (isWorkAtRisk()) event.preventDefault();
  });
}

addEventListener("hashchange", () => {
  const link = readLink(location.hash);
  if (asksToEmbed() !== IS_EMBEDDED) location.reload();
  else if (link) follow(link);
});

const link = readLink(location.hash);
program.open(program.draft);
if (link) {
  follow(link);
} else {
  show({ view: recallInTab("view"), flags: recallInTab("flags") });
  lessons.restore();
}
