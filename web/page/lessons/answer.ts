// The box in which an exercise is answered, with a mark beside each line.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import { EditorView, gutter, GutterMarker, lineNumbers, placeholder } from "@codemirror/view";

import { announce, button, element, fill } from "../dom";
import { basics, tabIndents } from "../editing";
import { debounced, type Engine } from "../engine";
import type { Verdict } from "../protocol";
import { sentence, unbroken } from "../text";
import type { Exercise } from "./exercise";

/** Milliseconds between the last key and the marking. */
const PAUSE = 350;

const SIGNS: Record<Verdict, string> = {
  correct: "✓",
  wrong: "✗",
  incomplete: "…",
  unreadable: "!",
};

/** What an empty box asks for, by the question's command. */
const PROMPTS = new Map([
  [":type", "the most general type, or: no type"],
  [":unify", "one step on each line"],
  [":derive", "a judgement, with its premises indented under it"],
  [":step", "one term on each line"],
]);

class Sign extends GutterMarker {
  constructor(private readonly verdict: Verdict) {
    super();
  }

  override toDOM(): Node {
    return element("span", `sign ${this.verdict}`, SIGNS[this.verdict]);
  }
}

const resign = StateEffect.define<RangeSet<Sign>>();

/** The signs beside the lines. After an edit they move with the text, until it is marked again. */
const signs = StateField.define<RangeSet<Sign>>({
  create: () => RangeSet.of([]),
  update: (old, { changes, effects }) =>
    effects.find((effect) => effect.is(resign))?.value ?? old.map(changes),
  provide: (field) => gutter({ class: "signs", markers: ({ state }) => state.field(field) }),
});

/** An exercise on the screen. */
export class AnswerBox {
  readonly element: HTMLElement;
  private readonly editor: EditorView;
  private readonly verdict = element("span", "verdict");
  private readonly messages = element("ul", "messages");
  private readonly restart = button("small", "Start again", () => {
    if (confirm("Discard your answer to this exercise?")) this.write(this.exercise.given);
  });
  private readonly markSoon = debounced(PAUSE, async () => {
    const { answer } = this.exercise;
    await this.exercise.mark(this.engine);
    if (answer !== this.exercise.answer) return;
    this.showMarks();
    this.onMarked();
    announce(`${this.verdict.textContent}. ${this.messages.innerText}`);
  });

  /** `watch` shows minhs's own working, if some view can. */
  constructor(
    readonly exercise: Exercise,
    private readonly engine: Engine,
    private readonly onMarked: () => void,
    watch: (() => void) | undefined,
  ) {
    const { question } = exercise.place;
    const title = `Exercise ${String(exercise.number)}`;
    const [command = ""] = question.split(/\s/, 1);
    const isTree = command === ":derive";
    const label = { "aria-label": `Answer to ${title.toLowerCase()}, ${question}` };
    this.editor = new EditorView({
      doc: exercise.answer,
      extensions: [
        signs,
        // The question is line 1, as it is in the marker's messages.
        lineNumbers({ formatNumber: (line) => String(line + 1) }),
        isTree
          ? [tabIndents, EditorView.contentAttributes.of({ "aria-describedby": "way-out" })]
          : [],
        basics,
        placeholder(PROMPTS.get(command) ?? ""),
        EditorView.contentAttributes.of(label),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) this.edited(state.doc.toString());
        }),
      ],
    });

    const watcher = watch && button("small", "Show me", watch, `Show me ${title.toLowerCase()}`);
    this.element = element(
      "div",
      "exercise",
      element("div", "bar", element("strong", "", title), this.verdict, this.restart, watcher),
      element("pre", "question", unbroken(question)),
      this.editor.dom,
      this.messages,
    );
    this.showMarks();
  }

  /** Shows the stored answer, after another tab has changed it. */
  refresh(): void {
    this.write(this.exercise.answer);
  }

  /** Frees the editor, when the box leaves the screen. */
  destroy(): void {
    this.editor.destroy();
  }

  /** Draws the exercise's latest marks. */
  showMarks(): void {
    const { marked, answer, given } = this.exercise;
    const { doc } = this.editor.state;
    this.restart.hidden = answer === given;
    this.element.ariaBusy = String(!marked);
    if (!marked) return;

    const lines = marked.lines.filter(({ line }) => line > 1 && line <= doc.lines + 1);
    const ranges = lines.map(({ line, verdict }) =>
      new Sign(verdict).range(doc.line(line - 1).from),
    );
    this.editor.dispatch({ effects: resign.of(RangeSet.of(ranges, true)) });

    // Until the student writes something, there is no need to say that the blanks are blank.
    const isUntouched = answer === given && marked.verdict === "incomplete";
    this.element.dataset["verdict"] = isUntouched ? "" : marked.verdict;
    fill(this.verdict, !isUntouched && marked.verdict);
    const faults = lines
      .filter(({ verdict }) => verdict !== "correct")
      .map(({ line, verdict, message }) => {
        const place = element("span", verdict, `Line ${String(line)}`);
        return element("li", "", place, ": ", sentence(message));
      });
    const remark = marked.message && element("li", "", sentence(marked.message));
    fill(this.messages, !isUntouched && [...faults, remark]);
  }

  private write(text: string): void {
    const { doc } = this.editor.state;
    if (text === doc.toString()) return;
    this.editor.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
  }

  private edited(text: string): void {
    this.exercise.answer = text;
    this.exercise.marked = undefined;
    this.element.ariaBusy = "true";
    this.markSoon();
  }
}
