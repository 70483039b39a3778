// Going forward and back through anything that has steps.

import { button, element } from "../dom";

/** Something drawn in a view. */
export interface Drawn {
  element: HTMLElement;
  stepper: Stepper;
  /** Called once it is on the page, and can be measured. It opens at a position, if given one. */
  start(position?: number): void;
  /** Does what a key is for, and says whether it is for anything. */
  press(key: string): boolean;
}

/** The controls for positions from 0 up to a last one. */
export class Stepper {
  readonly element: HTMLElement;
  /** The position that is shown. */
  at = 0;
  private readonly slider = element("input");
  private readonly counter = element("span", "counter");
  private readonly buttons: HTMLButtonElement[];

  /** `show` draws a position. Next and Back pass over any position for which `skipped` holds. */
  constructor(
    private readonly last: number,
    private readonly show: (position: number) => void,
    private readonly skipped: (position: number) => boolean = () => false,
  ) {
    const control = (text: string, key: string, label: string) =>
      button("", text, () => this.press(key), label);
    this.buttons = [
      control("«", "Home", "First step"),
      control("‹ Back", "ArrowLeft", "Back"),
      control("Next ›", "ArrowRight", "Next"),
      control("»", "End", "Last step"),
    ];
    this.buttons[2]?.classList.add("primary");
    Object.assign(this.slider, { type: "range", min: 0, max: last, ariaLabel: "Step" });
    this.slider.addEventListener("input", () => {
      this.go(this.slider.valueAsNumber);
    });
    this.element = element("div", "stepper", this.buttons, this.slider, this.counter);
  }

  /** Shows a position, or again the one that it is at. */
  go(position = this.at): void {
    this.at = Math.min(Math.max(position, 0), this.last);
    this.slider.valueAsNumber = this.at;
    this.counter.textContent = `${String(this.at + 1)} of ${String(this.last + 1)}`;
    this.slider.ariaValueText = this.counter.textContent;
    // These are not really disabled, because a disabled button would lose the focus.
    for (const [index, control] of this.buttons.entries()) {
      const goesBack = index < 2;
      control.ariaDisabled = String(this.at === (goesBack ? 0 : this.last));
    }
    this.show(this.at);
  }

  /** Page Up and Page Down are what a lecturer's clicker sends. */
  press(key: string): boolean {
    if (["ArrowRight", "ArrowDown", "PageDown"].includes(key)) this.move(1);
    else if (["ArrowLeft", "ArrowUp", "PageUp"].includes(key)) this.move(-1);
    else if (key === "Home") this.go(0);
    else if (key === "End") this.go(this.last);
    else return false;
    return true;
  }

  private move(by: number): void {
    let position = this.at + by;
    while (position > 0 && position < this.last && this.skipped(position)) position += by;
    this.go(position);
  }
}
