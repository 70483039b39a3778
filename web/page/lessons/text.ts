// The text of one lesson, with its examples and exercises made live.

import type { Token } from "markdown-it";

import { button, element } from "../dom";
import type { Engine } from "../engine";
import type { Link } from "../link";
import { codeBlock, render } from "../markdown";
import { unbroken } from "../text";
import { linkFor } from "../views/list";
import { AnswerBox } from "./answer";
import type { Exercise } from "./exercise";
import { exercisesIn, type Lesson } from "./outline";

const PROMPT = "minhs> ";

/** What a lesson can ask of the tabs beside it. */
export interface Beside {
  /** Opens a view or a program. `asked` says that the user has clicked for it. */
  show: (link: Link, asked: boolean) => void;
  /** Enters lines at the REPL. */
  enter: (lines: string[]) => void;
}

/** A lesson on the screen. */
export class LessonText {
  readonly content: DocumentFragment;
  readonly boxes: AnswerBox[] = [];
  private firstView: Link | undefined;
  private usesProgram = false;

  constructor(
    private readonly lesson: Lesson,
    private readonly beside: Beside,
    private readonly engine: Engine,
    private readonly onMarked: () => void,
  ) {
    this.content = render(lesson.tokens, (token) => this.block(token));
  }

  /** What the lesson needs beside it at first: its first view, or else the Program tab. */
  get opening(): Link | undefined {
    return this.firstView ?? (this.usesProgram ? {} : undefined);
  }

  private block(token: Token): Node | undefined {
    const exercises = exercisesIn(token, this.lesson.exercises);
    if (exercises.length > 0) return this.withExercises(token, exercises);
    if (token.type !== "fence") return undefined;
    const [language, name] = token.info.trim().split(/\s+/);
    if (language === "repl") return this.dialogue(token.content);
    return language === "haskell" ? this.program(token.content, name) : undefined;
  }

  /** The exercises of a block, and whatever else it has between them. */
  private withExercises({ content, map }: Token, exercises: Exercise[]): Node {
    const lines = content.split("\n");
    const fenceLine = (map?.[0] ?? 0) + 1;
    const between = (start: number, end?: number) => {
      const text = lines.slice(start, end).join("\n");
      return text.trim() !== "" && codeBlock(text.replace(/^\n+|\n+$/g, ""));
    };
    let done = 0;
    const pieces = exercises.flatMap((exercise) => {
      const before = between(done, Math.max(0, exercise.place.line - fenceLine - 1));
      done = exercise.place.end - fenceLine;
      return [before, this.box(exercise)];
    });
    return element("div", "", pieces, between(done));
  }

  private box(exercise: Exercise): HTMLElement {
    const link = linkFor(exercise.place.question.replace(/^:type\b/, ":explain"));
    const watch = link && (() => this.beside.show(link, true));
    const box = new AnswerBox(exercise, this.engine, this.onMarked, watch);
    this.boxes.push(box);
    return box.element;
  }

  /**
   * A dialogue at the prompt. If the views can show all of it, they take the place of its output.
   */
  private dialogue(text: string): Node | undefined {
    const typed = text.split("\n").filter((line) => /^(minhs> | {5}\|( |$))/.test(line));
    const entries = typed.map((line) => line.slice(PROMPT.length));
    if (entries.length === 0) return undefined;
    const examples = entries.flatMap((entry) => {
      const link = linkFor(entry);
      return link ? { entry, link } : [];
    });

    if (examples.length < entries.length) {
      this.usesProgram = true;
      const run = button("small", "Try it", () => this.beside.enter(entries));
      return element("div", "listing", codeBlock(text), run);
    }
    this.firstView ??= examples[0]?.link;
    const buttons = examples.map(({ entry, link }) => {
      const code = element("code", "", unbroken(entry));
      const label = element("span", "", code, element("span", "go", "Watch"));
      return button("example", label, () => this.beside.show(link, true));
    });
    return element("div", "", buttons);
  }

  private program(code: string, name: string | undefined): Node {
    this.usesProgram = true;
    const open = () => this.beside.show({ code, name }, true);
    return element("div", "listing", codeBlock(code), button("small", "Open in the editor", open));
  }
}
