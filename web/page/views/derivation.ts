// A derivation as a proof tree that folds, pans and zooms.

import { button, element } from "../dom";
import type { Answer, Derivation } from "../protocol";
import { line, lines, written } from "../text";
import type { Drawn } from "./stepper";

/**
 * A tree starts folded at every multiple of this height, since a browser cannot lay out one of any
 * height.
 */
const HEIGHT_SHOWN = 30;
/** A tree starts no smaller than this. Its upper levels are folded until it fits. */
const LEGIBLE = 0.7;
const PAN = 80;

/** The trees on a canvas that can be dragged, and what their names stand for. */
export class DerivationView implements Drawn {
  readonly element: HTMLElement;
  private readonly canvas = element("div", "panel canvas box");
  private readonly trees = element("div", "trees");
  /** For each height above the root, a function to fold each step there that has premises. */
  private readonly levels: (() => void)[][] = [];
  private scale = 1;

  constructor({ judgements, legend, conclusion }: Derivation, { report }: Answer) {
    const drawn: { premises: HTMLElement; height: number }[] = [];
    judgements.forEach(({ parent, rule, conclusion }, index) => {
      const below = drawn[parent ?? -1];
      const premises = element("div", "premises");
      const height = (below?.height ?? 0) + 1;
      const hasPremises = judgements[index + 1]?.parent === index;
      const name = hasPremises
        ? this.folder(rule, premises, height)
        : element("span", "rule", rule);
      const judgement = element("div", "judgement", line(conclusion));
      const proof = rule
        ? element("div", "proof", premises, judgement, name)
        : element("div", "remark", line(conclusion));
      (below?.premises ?? this.trees).append(proof);
      drawn.push({ premises, height });
    });
    this.canvas.append(this.trees);
    Object.assign(this.canvas, { tabIndex: 0, role: "group", ariaLabel: "Proof tree" });
    this.makeDraggable();
    const tools = element(
      "div",
      "stepper",
      button("", "−", () => this.press("-"), "Zoom out"),
      button("", "+", () => this.press("+"), "Zoom in"),
      button("", "Fit", () => this.press("0")),
      element(
        "span",
        "quiet",
        "Drag to pan. A rule's name folds its premises, and ⋮ unfolds them.",
      ),
    );
    const notes = [
      lines("legend", legend),
      lines("conclusion", conclusion),
      ...report.map(written),
    ];
    const foot =
      legend.length + conclusion.length + report.length > 0 &&
      element("div", "panel foot box", notes);
    this.element = element("div", "drawn", tools, this.canvas, foot);
  }

  start(): void {
    const upper = this.levels.splice(0).slice(2, HEIGHT_SHOWN);
    while (upper.length > 0 && this.fitting() < LEGIBLE)
      for (const fold of upper.pop() ?? []) fold();
    this.zoom(Math.max(LEGIBLE, this.fitting()));

    // Scroll to the root, which is at the bottom.
    const root = [...this.trees.children].at(-1)?.querySelector(":scope > .judgement");
    const outside = this.canvas.getBoundingClientRect();
    const inside = (root ?? this.trees).getBoundingClientRect();
    const offCentre = (inside.left + inside.right - outside.left - outside.right) / 2;
    this.canvas.scrollBy(offCentre, this.canvas.scrollHeight);
  }

  press(key: string): boolean {
    if (key === "+" || key === "=") this.zoom(this.scale * 1.2);
    else if (key === "-") this.zoom(this.scale / 1.2);
    else if (key === "0") this.zoom(this.fitting());
    else if (key === "ArrowLeft" || key === "ArrowRight")
      this.canvas.scrollLeft += key === "ArrowLeft" ? -PAN : PAN;
    else if (key === "ArrowUp" || key === "ArrowDown")
      this.canvas.scrollTop += key === "ArrowUp" ? -PAN : PAN;
    else return false;
    return true;
  }

  /** A rule's name, as a button that folds and unfolds its premises. */
  private folder(rule: string, premises: HTMLElement, height: number): HTMLElement {
    const set = (folds: boolean) => {
      premises.classList.toggle("folded", folds);
      name.ariaExpanded = String(!folds);
    };
    const name = button("rule", rule, () => {
      // The name stays under the pointer, as far as the canvas can scroll.
      const before = name.getBoundingClientRect();
      set(name.ariaExpanded === "true");
      const after = name.getBoundingClientRect();
      this.canvas.scrollBy(after.left - before.left, after.top - before.top);
    });
    premises.addEventListener("click", (event) => {
      if (event.target === premises && name.ariaExpanded === "false") name.click();
    });
    set(height % HEIGHT_SHOWN === 0);
    (this.levels[height] ??= []).push(() => {
      set(true);
    });
    return name;
  }

  /** The scale at which all of it is in sight. */
  private fitting(): number {
    const { clientWidth, clientHeight } = this.canvas;
    const room = Math.min(
      clientWidth / this.trees.offsetWidth,
      clientHeight / this.trees.offsetHeight,
    );
    return Math.min(1.4, 0.98 * room * this.scale);
  }

  /** Zooms about the middle of the canvas. */
  private zoom(scale: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.canvas;
    const factor = Math.min(Math.max(scale, 0.1), 3) / this.scale;
    this.scale *= factor;
    this.trees.style.fontSize = `${String(this.scale)}em`;
    const along = (scrolled: number, size: number) => (scrolled + size / 2) * factor - size / 2;
    this.canvas.scrollTo(along(scrollLeft, clientWidth), along(scrollTop, clientHeight));
  }

  /** Lets the mouse drag the canvas. On a touch screen the browser does that itself. */
  private makeDraggable(): void {
    this.canvas.addEventListener("pointerdown", ({ pointerId, pointerType, target }) => {
      const isControl = target instanceof Element && target.matches("button, .folded");
      if (pointerType === "mouse" && !isControl) this.canvas.setPointerCapture(pointerId);
    });
    this.canvas.addEventListener(
      "pointermove",
      ({ pointerId, pointerType, movementX, movementY }) => {
        if (pointerType === "mouse" && this.canvas.hasPointerCapture(pointerId))
          this.canvas.scrollBy(-movementX, -movementY);
      },
    );
  }
}
