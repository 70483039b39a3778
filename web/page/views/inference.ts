// Algorithm W, a frame at a time.

import { button, element, fill, reveal, scrollable } from "../dom";
import type { Answer, Frame, Inference, Mark, Span } from "../protocol";
import { changed, line, lines, marked, written } from "../text";
import { Stepper, type Drawn } from "./stepper";

/** What is known after some frames. */
interface State {
  context: NonNullable<Frame["context"]>;
  /** By the number of a step, or the name of a solved unknown. */
  types: Map<number | string, string>;
  /** How many steps have started. */
  started: number;
}

function stateAfter(frames: Frame[]): State {
  const state: State = { context: [], types: new Map(), started: 0 };
  for (const { context, types, step } of frames) {
    state.context = context ?? state.context;
    state.started = Math.max(state.started, (step ?? -1) + 1);
    for (const [key, type] of types ?? []) state.types.set(key, type);
  }
  return state;
}

function panel(classes: string, title: string, ...content: HTMLElement[]): HTMLElement {
  return element("section", `panel ${classes}`, element("h2", "", title), content);
}

/** A row for each name and its type. */
function entries(
  sign: string,
  now: [string, string][],
  before: (name: string) => string | undefined,
): HTMLElement[] {
  const row = ([name, type]: [string, string]) =>
    element("li", "", name, element("span", "face-type", ` ${sign} `, changed(before(name), type)));
  return now.length > 0 ? now.map(row) : [element("li", "quiet", "empty")];
}

/**
 * The source with the current part marked, the tree of steps so far, the context and the
 * substitution.
 */
export class InferenceView implements Drawn {
  readonly element: HTMLElement;
  readonly stepper: Stepper;
  /** The whole lines of the source that the steps are about. */
  private readonly extent: Span;
  private readonly source = scrollable("Source", element("pre", "source box"));
  private readonly says = element("div", "says");
  private readonly tree = scrollable("Steps", element("div", "tree box"));
  private readonly context = scrollable("Context", element("ul", "entries box"));
  private readonly substitution = scrollable("Substitution", element("ul", "entries box"));
  private readonly ending = element("div", "ending");
  private readonly folded = new Set<number>();
  private readonly rows: { row: HTMLElement; type: HTMLElement; depth: number }[] = [];

  constructor(
    private readonly run: Inference,
    private readonly answer: Answer,
  ) {
    const places = [...run.steps, ...(run.frames.at(-1)?.origins ?? [])];
    const start = places.reduce(
      (least, { span }) => Math.min(least, span.start),
      answer.source.length,
    );
    const end = places.reduce((most, { span }) => Math.max(most, span.end), start);
    const { source } = answer;
    this.extent = {
      start: source.slice(0, start).lastIndexOf("\n") + 1,
      end: `${source}\n`.indexOf("\n", end),
    };
    this.stepper = new Stepper(
      run.frames.length - 1,
      (position) => {
        this.show(position);
      },
      (position) => this.isFoldedAway(run.frames[position]?.step ?? null),
    );
    run.steps.forEach((_, step) => {
      this.addRow(step);
    });
    const now = scrollable("This step", element("div", "panel now", this.says, this.ending));
    now.ariaLive = "polite";
    const left = element(
      "div",
      "column",
      panel("source-panel", "Source", this.source),
      panel("tree-panel", "Steps", this.tree),
    );
    const known = [
      panel("context", "Context", this.context),
      panel("substitution", "Substitution", this.substitution),
    ];
    const right = element("div", "column", now, element("div", "known", known));
    this.element = element(
      "div",
      "drawn inference",
      this.stepper.element,
      element("div", "columns", left, right),
    );
  }

  start(position?: number): void {
    this.stepper.go(position);
  }

  press(key: string): boolean {
    return this.stepper.press(key);
  }

  private isFoldedAway(step: number | null): boolean {
    const parentOf = (child: number | null) =>
      child === null ? null : (this.run.steps[child]?.parent ?? null);
    let above = parentOf(step);
    while (above !== null && !this.folded.has(above)) above = parentOf(above);
    return above !== null;
  }

  private addRow(step: number): void {
    const { steps, frames } = this.run;
    const { parent = null, rule = "", expression = "" } = steps[step] ?? {};
    const depth = parent === null ? 0 : (this.rows[parent]?.depth ?? 0) + 1;
    const toggle = () => {
      const wasFolded = this.folded.delete(step);
      if (!wasFolded) this.folded.add(step);
      fold.ariaExpanded = String(wasFolded);
      this.stepper.go();
    };
    const fold = button("fold", "", toggle, `Fold or unfold ${rule}`);
    fold.ariaExpanded = "true";
    const name = button(
      "step",
      element("span", "", element("span", "face-rule", rule), " ", expression),
      () => {
        this.stepper.go(frames.findIndex((frame) => frame.step === step));
      },
    );
    name.tabIndex = -1;
    const type = element("span", "face-type");
    const row = element(
      "div",
      "row",
      steps[step + 1]?.parent === step ? fold : element("span", "fold"),
      name,
      type,
    );
    row.style.setProperty("--depth", String(Math.min(depth, 24)));
    this.rows.push({ row, type, depth });
    this.tree.append(row);
  }

  private show(position: number): void {
    const { frames, steps, conclusion } = this.run;
    const frame = frames[position];
    if (!frame) return;
    const before = stateAfter(frames.slice(0, position));
    const now = stateAfter(frames.slice(0, position + 1));
    const step = frame.step === null ? undefined : steps[frame.step];
    this.element.classList.toggle("fails", frame.origins !== undefined);

    const origins = frame.origins ?? [];
    const marks: Mark[] = origins.map(({ span }, index) => ({
      ...span,
      class: `origin-${String(index)}`,
    }));
    if (step && origins.length === 0) marks.push({ ...step.span, class: "in-hand" });
    if (frame.place) marks.push({ ...frame.place, class: "place" });
    fill(this.source, marked(this.answer.source, this.extent, [...this.answer.colours, ...marks]));
    const first = this.source.querySelector(".in-hand, .origin-1");
    if (first) reveal(this.source, first);

    const sources = origins.map(({ span, type }, index) => {
      const text = element(
        "code",
        `origin-${String(index)}`,
        this.answer.source.slice(span.start, span.end),
      );
      return element("p", "origin", element("code", "face-type", type), " comes from ", text);
    });
    fill(
      this.says,
      element("h2", "face-rule", step?.rule ?? "Top level"),
      element("p", "sentence", line(frame.says)),
      sources,
    );
    fill(
      this.ending,
      position === frames.length - 1 && [
        lines("conclusion", conclusion),
        ...this.answer.report.map(written),
      ],
    );

    const assumed = now.context.map(({ name, type }): [string, string] => [name, type]);
    fill(
      this.context,
      entries("::", assumed, (name) => before.context.find((it) => it.name === name)?.type),
    );
    const solved = [...now.types].filter(
      (entry): entry is [string, string] => typeof entry[0] === "string",
    );
    fill(
      this.substitution,
      entries(":=", solved, (name) => before.types.get(name)),
    );
    this.substitution.scrollTop = this.substitution.scrollHeight;
    this.showTree(frame, before, now);
  }

  private showTree(frame: Frame, before: State, now: State): void {
    const isHidden: boolean[] = [];
    this.rows.forEach(({ row, type }, step) => {
      const parent = this.run.steps[step]?.parent ?? -1;
      isHidden[step] =
        step >= now.started || this.folded.has(parent) || (isHidden[parent] ?? false);
      row.hidden = isHidden[step];
      row.ariaCurrent = null;
      const found = now.types.get(step);
      if (!row.hidden)
        fill(type, found !== undefined && [":: ", ...changed(before.types.get(step), found)]);
    });
    let current = frame.step ?? -1;
    while (isHidden[current]) current = this.run.steps[current]?.parent ?? -1;
    const row = this.rows[current]?.row;
    if (row) {
      row.ariaCurrent = "step";
      reveal(this.tree, row);
    } else {
      this.tree.scrollTop = 0;
    }
  }
}
