// The screen that the views share: a question, its options, and whatever is drawn for it.

import { isPhone, scope } from "../display";
import {
  announce,
  button,
  byId,
  columns,
  copy,
  element,
  fill,
  fitHeight,
  notify,
  onClick,
  part,
  scrollable,
} from "../dom";
import { Engine, messageOf } from "../engine";
import type { Link } from "../link";
import type { Answer, Definition, Question } from "../protocol";
import { recall, recallInTab, remember, rememberInTab } from "../storage";
import { sentence, written } from "../text";
import { DerivationView } from "./derivation";
import { InferenceView } from "./inference";
import { KINDS, type View } from "./list";
import type { Drawn } from "./stepper";
import { TablesView } from "./tables";

const NAMES_OFFERED = 40;
/** What has a use of its own for the arrow keys, Home and End. */
const OWN_KEYS = "textarea, select, input, dialog, [popover], .divider, #lessons";

function drawn(answer: Answer): Drawn | undefined {
  const { drawing } = answer;
  if (!drawing) return undefined;
  if ("frames" in drawing) {
    return drawing.frames.length > 0 ? new InferenceView(drawing, answer) : undefined;
  }
  if ("judgements" in drawing) return new DerivationView(drawing, answer);
  return new TablesView(drawing, answer);
}

/** Shows one view at a time. */
export class Viewer {
  private readonly engine = new Engine();
  private readonly field = byId("question", HTMLTextAreaElement);
  private readonly stage = part("stage");
  private view: View | undefined;
  private drawn: Drawn | undefined;
  private timer: number | undefined;
  /** The question that is drawn or being asked, as JSON. */
  private asked = "";
  /** Counts the requests, so that the answer to an outdated one can be ignored. */
  private turns = 0;
  /** What each view drew last, so that going back to it finds it at the same step. */
  private readonly kept = new Map<View, { asked: string; drawn: Drawn; answer: Answer }>();
  /**
   * The definitions that came with an example or a sheet's question. They stand in for the
   * editor's, so that the question means what its lesson says.
   */
  private definitions = recallInTab("definitions");
  /** The text of each kind of question. */
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly program: () => string,
    private readonly onEdit: () => void,
  ) {
    this.field.addEventListener("input", () => this.edited(300));
    this.field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.edited(0);
      this.stage.focus({ preventScroll: true });
    });
    part("choices").addEventListener("change", () => this.edited(0));
    onClick("copy-latex", () => void this.copyLatex());
    addEventListener("keydown", (event) => this.press(event), { capture: true });
  }

  /** A link to the question as it stands, and to the step that is shown. */
  get link(): Link {
    const { program, flags, text } = this.question;
    const step = this.drawn && String(this.drawn.stepper.at + 1);
    return { view: this.view?.id, flags, step, question: text, code: program };
  }

  /**
   * Shows a view, or none. Whatever the link leaves out stays as it was. A question that comes with
   * its own `definitions` is asked without the editor's.
   */
  open(view: View | undefined, link: Link, definitions?: string): void {
    const flags = link.flags ?? this.question.flags;
    this.view = view;
    if (!view || (link.question ?? link.code) !== undefined) this.definitions = definitions;
    if (!view) return;

    const { takes, choices } = view;
    const last = this.texts.get(takes) ?? recallInTab(takes) ?? recall(takes);
    this.field.value = link.question ?? last ?? KINDS[takes].example;
    fill(part("question-label"), KINDS[takes].label);
    part("names").hidden = takes === "equations";

    const isChosen = (value: string) => value !== "" && ` ${flags} `.includes(` ${value} `);
    const menus = choices.map(({ label, options }) => {
      const listed = options.map(([name, it]) => new Option(name, it, false, isChosen(it)));
      return element("label", "", `${label} `, element("select", "", listed));
    });
    fill(part("choices"), menus);
    this.keep(view);
    void this.ask(/^\d+$/.test(link.step ?? "") ? Number(link.step) - 1 : undefined);
  }

  /** Draws the same step again, after a change of size or of signs. */
  redraw(): void {
    this.kept.clear();
    this.asked = "";
    fitHeight(this.field);
    void this.ask(this.drawn?.stepper.at);
  }

  /** Offers the program's definitions as questions. */
  offer(definitions: Definition[]): void {
    const offers = definitions.slice(0, NAMES_OFFERED).map(({ name }) =>
      button("chip", name, () => {
        this.field.value = name;
        this.definitions = undefined;
        this.edited(0);
      }),
    );
    fill(part("names"), offers);
  }

  private get question(): Question {
    const menus = [...part("choices").querySelectorAll("select")];
    const flags = menus.map(({ value }) => value).filter(Boolean);
    return {
      ...scope(this.definitions ?? this.program()),
      command: this.view?.command ?? "",
      flags: flags.join(" "),
      text: this.field.value,
    };
  }

  private press(event: KeyboardEvent): void {
    const { target, key, ctrlKey, metaKey, altKey } = event;
    if (!this.view || ctrlKey || metaKey || altKey || !(target instanceof Element)) return;
    if (key === "PageUp" || key === "PageDown") {
      // A lecturer's clicker sends these, so they step whatever was clicked last.
      if (target.closest("dialog")) return;
      this.drawn?.press(key);
      event.preventDefault();
      event.stopPropagation();
    } else if (!target.closest(OWN_KEYS) && this.drawn?.press(key)) {
      event.preventDefault();
    }
  }

  /** Remembers the question, for the other views of its kind and for a reload. */
  private keep({ takes }: View): void {
    this.texts.set(takes, this.field.value);
    rememberInTab(takes, this.field.value);
    rememberInTab("flags", this.question.flags);
    rememberInTab("definitions", this.definitions);
    fitHeight(this.field);
  }

  private edited(delay: number): void {
    if (!this.view) return;
    // Once an example is changed it is the user's own question, and sees the editor's definitions.
    const isChanged = this.field.value !== this.texts.get(this.view.takes);
    if (isChanged && this.definitions === "") this.definitions = undefined;
    this.keep(this.view);
    remember(this.view.takes, this.field.value);
    this.onEdit();
    clearTimeout(this.timer);
    if (delay === 0) void this.ask();
    else this.timer = window.setTimeout(() => void this.ask(), delay);
  }

  /** Draws the answer to the question, at a position if one is given. */
  private async ask(position?: number): Promise<void> {
    const { view, question } = this;
    const asked = JSON.stringify(question);
    if (!view || (asked === this.asked && position === undefined)) return;
    this.asked = asked;
    this.stage.ariaBusy = "false";
    this.engine.stop();

    const kept = this.kept.get(view);
    if (kept?.asked === asked) {
      this.present(kept.drawn, kept.answer, position);
      return;
    }
    if (question.text.trim() === "") {
      this.draw(
        element("p", "panel running quiet", "Type a question above, or choose an example."),
      );
      return;
    }

    const answer = await this.answerTo(question);
    if (answer === undefined) return;
    if (typeof answer === "string") {
      this.asked = "";
      this.draw(element("p", "panel running", answer));
      announce(answer);
      return;
    }
    const drawing = drawn(answer);
    if (drawing) {
      this.kept.set(view, { asked, drawn: drawing, answer });
      this.present(drawing, answer, position);
    } else {
      const report = element("div", "panel sheet box", answer.report.map(written));
      this.draw(scrollable("Answer", report), answer);
      announce(report.textContent);
    }
  }

  /** The engine's answer, or why there is none. It is nothing if the question has been replaced. */
  private async answerTo(question: Question): Promise<Answer | string | undefined> {
    const turn = (this.turns += 1);
    const isCurrent = () => turn === this.turns && JSON.stringify(question) === this.asked;
    this.stage.ariaBusy = "true";
    const stop = button("small", "Stop", () => this.engine.stop());
    const slow = window.setTimeout(() => {
      if (isCurrent()) this.draw(element("p", "panel running", "Working… ", stop));
    }, 400);
    // The report of inference stands in a column that has about half of the stage.
    const share = question.command === "explain" && !isPhone() ? 0.53 : 1;
    const width = Math.floor(Math.min(Math.max(share * columns(this.stage), 30), 62));
    const answer = await this.engine.ask("draw", { ...question, width }).catch(messageOf);
    clearTimeout(slow);
    if (!isCurrent()) return undefined;
    this.stage.ariaBusy = "false";
    return answer;
  }

  private present(drawing: Drawn, answer: Answer, position: number | undefined): void {
    this.draw(drawing.element, answer);
    this.drawn = drawing;
    drawing.start(position);
  }

  private draw(content: HTMLElement, answer?: Answer): void {
    this.drawn = undefined;
    fill(part("reading"), answer?.readings.join("\n"));
    fill(part("caveat"), answer?.caveat && sentence(answer.caveat));
    fill(this.stage, content);
  }

  private async copyLatex(): Promise<void> {
    try {
      const latex = await this.engine.ask("latex", this.question);
      if (latex === null) notify("There is no LaTeX for this question.");
      else await copy(latex, "The LaTeX");
    } catch (error) {
      notify(messageOf(error));
    }
  }
}
