// The pane that shows a sheet beside the tabs, a lesson at a time.

import { copy, element, fill, notify, onClick, part } from "../dom";
import { Engine, messageOf } from "../engine";
import { chooseFiles, download } from "../files";
import { leaveLink, writeLink, type Link } from "../link";
import { codeBlock } from "../markdown";
import { group, item } from "../menus";
import type { Outcome, Placed } from "../protocol";
import { recall, recallInTab, remember, rememberInTab, watchOtherTabs } from "../storage";
import { answered, Exercise } from "./exercise";
import { isMarkdown, outline, type Lesson } from "./outline";
import { findSheet, saveSheet, TUTORIAL, type Sheet } from "./sheets";
import { LessonText, type Beside } from "./text";

/** How to open a sheet. */
interface Opening {
  /** The lesson's slug. Without one, the sheet opens where the user left it. */
  lesson?: string | undefined;
  /** Whether to leave the tabs as they are, rather than show the lesson's first example. */
  keepsTabs?: boolean;
}

function score(exercises: Exercise[]): string {
  const correct = exercises.filter((it) => it.isCorrect).length;
  return `${String(correct)} of ${String(exercises.length)}`;
}

/** Shows one sheet at a time, and keeps the user's place in each. */
export class LessonsPane {
  private readonly engine = new Engine();
  private readonly body = part("lesson");
  private sheet = TUTORIAL;
  private exercises: Exercise[] = [];
  private lessons: Lesson[] = [];
  private index = 0;
  private text: LessonText | undefined;

  constructor(private readonly beside: Beside) {
    onClick("toggle-lessons", () => {
      if (this.isOpen) this.close();
      else
        void this.open(findSheet(recall("last-sheet") ?? "") ?? TUTORIAL).then(() => this.focus());
    });
    onClick("close-lessons", () => {
      this.close();
      part("toggle-lessons").focus();
    });
    onClick("previous-lesson", () => this.turnTo(this.index - 1));
    onClick("next-lesson", () => this.turnTo(this.index + 1));
    onClick("download-answers", () => this.download());
    part("contents").addEventListener("beforetoggle", () => this.listContents());
    watchOtherTabs((name) => {
      const changed = this.exercises.find((it) => it.key === name);
      const box = this.text?.boxes.find((it) => it.exercise === changed);
      if (box) box.refresh();
      else void changed?.mark(this.engine).then(() => this.showProgress());
    });
  }

  /** Whether the pane is on the screen. */
  get isOpen(): boolean {
    return !part("lessons").hidden;
  }

  /** The definitions that the open sheet's questions may use. */
  get definitions(): string {
    return this.sheet.definitions;
  }

  /** A link to the lesson that is shown. It has none of the user's answers. */
  get link(): Link {
    const { name, text, definitions } = this.sheet;
    const lesson = this.lessons[this.index]?.slug;
    if (this.sheet === TUTORIAL) return { lesson };
    return { lesson, name, sheet: text, code: definitions || undefined };
  }

  /** The places of a text's exercises, as the library finds them. */
  async exercisesOf(sheet: string): Promise<Outcome<Placed[]>> {
    return this.engine
      .ask("exercises", { sheet })
      .catch((error: unknown) => ({ Err: messageOf(error) }));
  }

  /** Opens the sheet that this tab had open before a reload, if any. */
  restore(): void {
    const sheet = findSheet(recallInTab("sheet") ?? "");
    if (sheet) void this.open(sheet, { keepsTabs: true });
  }

  /** Shows a sheet, and marks all the answers that it has so far. */
  async open(sheet: Sheet, { lesson, keepsTabs = false }: Opening = {}): Promise<void> {
    const places = await this.exercisesOf(sheet.text);
    if ("Err" in places) {
      notify(`${sheet.name} is not opened: ${places.Err}`);
      return;
    }
    this.sheet = sheet;
    this.exercises = Exercise.allOf(sheet, places.Ok);
    this.lessons = outline(sheet, this.exercises);
    saveSheet(sheet);
    remember("last-sheet", sheet.id);
    this.setOpen(true);
    this.body.classList.toggle("plain", !isMarkdown(sheet));
    part("download-answers").hidden = this.exercises.length === 0;

    const wanted = lesson || recall(`lesson:${sheet.id}`);
    const index = this.lessons.findIndex(({ slug }) => slug === wanted);
    this.show(Math.max(0, index), keepsTabs);
    void this.markAll();
  }

  /** Marks every exercise, starting with those on the screen. */
  async markAll(): Promise<void> {
    const { exercises } = this;
    for (const exercise of new Set([
      ...(this.lessons[this.index]?.exercises ?? []),
      ...exercises,
    ])) {
      await exercise.mark(this.engine);
      if (exercises !== this.exercises) return;
      this.text?.boxes.find((box) => box.exercise === exercise)?.showMarks();
      this.showProgress();
    }
  }

  private close(): void {
    leaveLink();
    this.setOpen(false);
  }

  private setOpen(isOpen: boolean): void {
    part("lessons").hidden = !isOpen;
    part("toggle-lessons").ariaExpanded = String(isOpen);
    rememberInTab("sheet", isOpen ? this.sheet.id : undefined);
  }

  private turnTo(index: number): void {
    if (!this.lessons[index]) return;
    leaveLink();
    this.show(index, false);
    this.focus();
  }

  private focus(): void {
    this.body.focus({ preventScroll: true });
    // On a phone it is the whole page that has scrolled.
    scrollTo(0, 0);
  }

  private show(index: number, keepsTabs: boolean): void {
    const lesson = this.lessons[index];
    if (!lesson) return;
    this.index = index;
    remember(`lesson:${this.sheet.id}`, lesson.slug);

    for (const box of this.text?.boxes ?? []) box.destroy();
    this.text = new LessonText(lesson, this.beside, this.engine, () => this.showProgress());
    const summary = element("summary", "", "Definitions that the exercises may use");
    const definitions =
      this.definitions.trim() !== "" &&
      element("details", "", summary, codeBlock(this.definitions));
    fill(this.body, definitions, this.text.content);
    this.body.scrollTop = 0;

    const { length } = this.lessons;
    const place = length > 1 && `${String(index + 1)} of ${String(length)} · `;
    fill(part("place"), place, this.sheet.name);
    part("previous-lesson").ariaDisabled = String(index === 0);
    part("next-lesson").ariaDisabled = String(index === length - 1);
    this.showProgress();
    if (this.text.opening && !keepsTabs) this.beside.show(this.text.opening, false);
  }

  private showProgress(): void {
    fill(part("progress"), this.exercises.length > 0 && `${score(this.exercises)} correct`);
  }

  private listContents(): void {
    const menu = part("contents");
    const lessons = this.lessons.map(({ title, exercises }, index) => {
      const isDone = exercises.every((it) => it.isCorrect);
      const progress =
        exercises.length > 0 &&
        element("small", isDone ? "correct" : "quiet", isDone && "✓ ", score(exercises));
      const entry = item(menu, element("span", "spread", title, " ", progress), () => {
        this.turnTo(index);
      });
      entry.ariaCurrent = index === this.index ? "page" : null;
      return entry;
    });
    const more = [
      item(menu, "Copy a link to this lesson", () => void copy(writeLink(this.link), "The link")),
      item(menu, "Open a sheet…", chooseFiles),
    ];
    if (this.sheet !== TUTORIAL) {
      const back = () => {
        leaveLink();
        void this.open(TUTORIAL);
      };
      more.push(item(menu, "Go to the tutorial", back));
    }
    fill(menu, group("Lessons", lessons), group("Sheets", more));
  }

  private download(): void {
    const stem = this.sheet.name.replace(/(-answers)?\.\w+$/, "");
    const name = `${stem}-answers.${isMarkdown(this.sheet) ? "md" : "txt"}`;
    download({ name, text: answered(this.sheet, this.exercises) });
  }
}
