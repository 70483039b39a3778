// A derivation as a proof tree that folds, pans and zooms, and can be revealed a rule at a time.

import { announce, button, element, reveal, scrollable } from "../dom";
import type { Answer, Derivation } from "../protocol";
import { line, lines, written } from "../text";
import { Stepper, type Drawn } from "./stepper";

/**
 * A tree starts folded at every multiple of this height, since a browser cannot lay out one of any
 * height.
 */
const HEIGHT_SHOWN = 30;
/** A tree starts no smaller than this. Its upper levels are folded until it fits. */
const LEGIBLE = 0.7;
/** A proof with no more rules than this reads well as an outline, even one that must be panned. */
const SHORT = 16;

/** Whether the user wants outlines rather than trees, once they have said. */
let wantsOutline: boolean | undefined;

/** One use of a rule. */
interface Use {
  proof: HTMLElement;
  /** Its conclusion. */
  judgement: HTMLElement;
  /** What a screen reader says of it. */
  description: string;
  /** The use that this is a premise of. */
  below: Use | undefined;
  unfold: () => void;
}

/** The trees on a canvas that can be dragged, and what their names stand for. */
export class DerivationView implements Drawn {
  readonly element: HTMLElement;
  readonly stepper: Stepper;
  private readonly canvas = scrollable("Proof tree", element("div", "panel canvas box"));
  private readonly trees = element("div", "trees");
  /** For each height above the root, a function to fold each step there that has premises. */
  private readonly levels: (() => void)[][] = [];
  /** In the order that one would write them: from the root up, and premises from the left. */
  private readonly uses: Use[] = [];
  private readonly outliner = button("", "Outline", () => {
    wantsOutline = !this.isOutline;
    this.start();
  });
  private scale = 1;

  constructor({ judgements, legend, conclusion }: Derivation, { report }: Answer) {
    this.addAll(judgements);
    this.canvas.append(this.trees);
    this.makeDraggable();

    this.stepper = new Stepper(this.uses.length, (position) => this.show(position));
    this.stepper.at = this.uses.length;
    const tools = [
      button("", "−", () => this.press("-"), "Zoom out"),
      button("", "+", () => this.press("+"), "Zoom in"),
      button("", "Fit", () => this.press("0")),
      this.outliner,
    ];
    this.stepper.element.append(element("span", "zoom", tools));

    const notes = [
      lines("legend", legend),
      lines("conclusion", conclusion),
      ...report.map(written),
    ];
    const foot =
      legend.length + conclusion.length + report.length > 0 &&
      scrollable("Notes", element("div", "panel foot box", notes));
    this.element = element("div", "drawn", this.stepper.element, this.canvas, foot);
  }

  start(position?: number): void {
    // An outline is narrower, so it is used where it can show a whole proof and a tree cannot.
    const fitsAs = (isOutline: boolean) => {
      this.isOutline = isOutline;
      return this.fitting() >= LEGIBLE;
    };
    this.isOutline =
      wantsOutline ?? (!fitsAs(false) && (this.uses.length <= SHORT || fitsAs(true)));

    const upper = this.levels.splice(0).slice(2, HEIGHT_SHOWN);
    while (!this.isOutline && upper.length > 0 && this.fitting() < LEGIBLE) {
      for (const fold of upper.pop() ?? []) fold();
    }
    this.zoom(Math.max(LEGIBLE, Math.min(this.fitting(), this.isOutline ? 1 : Infinity)));

    // Scroll to the root, which a tree has at the bottom.
    if (this.isOutline) {
      this.canvas.scrollTo(0, 0);
    } else {
      const root = [...this.trees.children].at(-1)?.querySelector(":scope > .judgement");
      this.centre(root ?? this.trees);
      this.canvas.scrollTop = this.canvas.scrollHeight;
    }
    this.stepper.go(position);
  }

  /** Whether each conclusion comes first, with its premises indented under it. */
  private get isOutline(): boolean {
    return this.trees.classList.contains("outline");
  }

  private set isOutline(isOutline: boolean) {
    this.trees.classList.toggle("outline", isOutline);
    this.outliner.ariaPressed = String(isOutline);
  }

  press(key: string): boolean {
    if (key === "+" || key === "=") this.zoom(this.scale * 1.2);
    else if (key === "-") this.zoom(this.scale / 1.2);
    else if (key === "0") this.zoom(this.fitting());
    // While the tree has the focus, the browser pans it with the arrow keys.
    else if (key.startsWith("Arrow") && this.canvas.matches(":focus-within")) return false;
    else return this.stepper.press(key);
    return true;
  }

  private addAll(judgements: Derivation["judgements"]): void {
    const drawn: { premises: HTMLElement; height: number; use: Use }[] = [];
    for (const [index, { parent, rule, conclusion }] of judgements.entries()) {
      const below = drawn[parent ?? -1];
      const premises = element("div", "premises");
      const height = (below?.height ?? 0) + 1;
      const hasPremises = judgements[index + 1]?.parent === index;
      const folder = hasPremises ? this.folder(rule, premises, height) : undefined;
      const name = folder?.name ?? element("span", "rule", rule);
      const judgement = element("div", rule ? "judgement" : "remark", line(conclusion));
      const proof = rule ? element("div", "proof", premises, judgement, name) : judgement;
      (below?.premises ?? this.trees).append(proof);

      const description = `${judgement.textContent}, by ${rule}`;
      const use = {
        proof,
        judgement,
        description,
        below: below?.use,
        unfold: () => folder?.set(false),
      };
      if (rule) this.uses.push(use);
      drawn.push({ premises, height, use });
    }
  }

  /**
   * Shows the first `position` uses of rules. The premises that are left are still to be proved.
   */
  private show(position: number): void {
    const newest = position < this.uses.length ? this.uses[position - 1] : undefined;
    for (const [index, use] of this.uses.entries()) {
      use.proof.classList.toggle("unproved", index >= position);
      use.proof.ariaCurrent = use === newest ? "step" : null;
    }
    for (let use = newest; use; use = use.below) use.unfold();

    const wanted = position === 0 ? this.uses[0] : newest;
    if (!wanted) return;
    reveal(this.canvas, wanted.judgement);
    const outside = this.canvas.getBoundingClientRect();
    const inside = wanted.judgement.getBoundingClientRect();
    if (inside.left < outside.left || inside.right > outside.right) this.centre(wanted.judgement);
    announce(newest?.description ?? wanted.judgement.textContent);
  }

  /** Scrolls sideways until an element is in the middle. */
  private centre(inner: Element): void {
    const outside = this.canvas.getBoundingClientRect();
    const inside = inner.getBoundingClientRect();
    this.canvas.scrollLeft += (inside.left + inside.right - outside.left - outside.right) / 2;
  }

  /**
   * A rule's name, as a button that folds and unfolds its premises, and a function that does so.
   */
  private folder(rule: string, premises: HTMLElement, height: number) {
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
    return { name, set };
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
