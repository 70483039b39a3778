// The screen that the views share: a question, its options, and whatever is drawn for it.

import { button, byId, columns, copy, element, fill, fitHeight, notify, part } from "../dom";
import { Engine, messageOf } from "../engine";
import type { Answer, Definition, Question } from "../protocol";
import { recall, remember } from "../storage";
import { written } from "../text";
import { DerivationView } from "./derivation";
import { InferenceView } from "./inference";
import { KINDS, type View } from "./list";
import type { Drawn } from "./stepper";
import { TablesView } from "./tables";

const NAMES_OFFERED = 40;

function drawn(answer: Answer): Drawn | undefined {
  const { drawing } = answer;
  if (!drawing) return undefined;
  if ("frames" in drawing)
    return drawing.frames.length > 0 ? new InferenceView(drawing, answer) : undefined;
  return "judgements" in drawing
    ? new DerivationView(drawing, answer)
    : new TablesView(drawing, answer);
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
  /** What each view drew last, so that going back to it finds it at the same step. */
  private readonly kept = new Map<View, { asked: string; drawn: Drawn; readings: string[] }>();
  /**
   * Whether the question is an example. One is asked without the editor's definitions, so that it
   * means what the tutorial says.
   */
  private standsAlone = false;
  /** The text of each kind of question. */
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly program: () => string,
    private readonly onEdit: () => void,
  ) {
    this.field.addEventListener("input", () => {
      this.edited(300);
    });
    this.field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.edited(0);
      this.stage.focus({ preventScroll: true });
    });
    part("choices").addEventListener("change", () => {
      this.edited(0);
    });
    part("copy-latex").addEventListener("click", () => void this.copyLatex());
    addEventListener("keydown", (event) => {
      const { target, key, ctrlKey, metaKey, altKey } = event;
      const hasOwnKeys =
        target instanceof Element && target.closest("textarea, select, input, dialog, [popover]");
      if (this.view && !hasOwnKeys && !ctrlKey && !metaKey && !altKey && this.drawn?.press(key))
        event.preventDefault();
    });
  }

  /** The question as it stands. */
  get question(): Question {
    const flags = [...part("choices").querySelectorAll("select")]
      .map(({ value }) => value)
      .filter(Boolean);
    return {
      program: this.standsAlone ? "" : this.program(),
      command: this.view?.command ?? "",
      flags: flags.join(" "),
      text: this.field.value,
    };
  }

  /** Shows a view, or none. Its question is the last of its kind, unless one is given. */
  open(
    view: View | undefined,
    text?: string,
    flags = this.question.flags,
    standsAlone = false,
  ): void {
    this.view = view;
    if (text !== undefined || !view) this.standsAlone = standsAlone;
    if (!view) return;
    const { label, example } = KINDS[view.takes];
    this.field.value =
      text ??
      this.texts.get(view.takes) ??
      recall(view.takes, "sessionStorage") ??
      recall(view.takes) ??
      example;
    this.keep(view);
    fill(part("question-label"), label);
    part("names").hidden = view.takes === "equations";
    const choices = view.choices.map(({ label, options }) => {
      const isChosen = (value: string) => value !== "" && ` ${flags} `.includes(` ${value} `);
      const listed = options.map(
        ([name, value]) => new Option(name, value, false, isChosen(value)),
      );
      return element("label", "", `${label} `, element("select", "", listed));
    });
    fill(part("choices"), choices);
    fitHeight(this.field);
    void this.ask();
  }

  /** Offers the program's definitions as questions. */
  offer(definitions: Definition[]): void {
    const offers = definitions.slice(0, NAMES_OFFERED).map(({ name }) =>
      button("chip", name, () => {
        this.field.value = name;
        this.edited(0);
      }),
    );
    fill(part("names"), offers);
  }

  /** Remembers the question, for the other views of its kind and for a reload. */
  private keep({ takes }: View): void {
    this.texts.set(takes, this.field.value);
    remember(takes, this.field.value, "sessionStorage");
  }

  private edited(delay: number): void {
    if (!this.view) return;
    this.standsAlone &&= this.field.value === this.texts.get(this.view.takes);
    this.keep(this.view);
    remember(this.view.takes, this.field.value);
    fitHeight(this.field);
    this.onEdit();
    clearTimeout(this.timer);
    if (delay === 0) void this.ask();
    else this.timer = window.setTimeout(() => void this.ask(), delay);
  }

  private async ask(): Promise<void> {
    const question = this.question;
    const asked = JSON.stringify(question);
    const { view } = this;
    if (!view || asked === this.asked) return;
    this.asked = asked;
    this.stage.ariaBusy = "false";
    this.engine.stop();
    const kept = this.kept.get(view);
    if (kept?.asked === asked) {
      this.present(kept.drawn, kept.readings);
      return;
    } else if (question.text.trim() === "") {
      this.draw(
        element("p", "panel running quiet", "Type a question above, or choose an example."),
      );
      return;
    }
    this.stage.ariaBusy = "true";
    const stop = button("small", "Stop", () => {
      this.engine.stop();
    });
    const slow = window.setTimeout(() => {
      if (asked === this.asked) this.draw(element("p", "panel running", "Working… ", stop));
    }, 400);
    const answer = await this.engine
      .ask("draw", { ...question, width: Math.min(columns(this.stage), 62) })
      .catch(messageOf);
    clearTimeout(slow);
    if (asked !== this.asked) return;
    this.stage.ariaBusy = "false";
    if (typeof answer === "string") {
      this.asked = "";
      this.draw(element("p", "panel running", answer));
    } else {
      const drawing = drawn(answer);
      const { readings } = answer;
      if (drawing) {
        this.kept.set(view, { asked, drawn: drawing, readings });
        this.present(drawing, readings);
      } else {
        this.draw(element("div", "panel sheet box", answer.report.map(written)), readings);
      }
    }
  }

  private present(drawing: Drawn, readings: string[]): void {
    this.draw(drawing.element, readings);
    this.drawn = drawing;
    drawing.start();
  }

  private draw(content: HTMLElement, readings: string[] = []): void {
    this.drawn = undefined;
    fill(part("reading"), readings.join("\n"));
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
