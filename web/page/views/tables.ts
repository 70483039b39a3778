// Tables of steps, a row at a time: unification, constraints and evaluation.

import { isPhone } from "../display";
import { announce, element, reveal, scrollable } from "../dom";
import type { Answer, Tables } from "../protocol";
import { line, lines, written } from "../text";
import { Stepper, type Drawn } from "./stepper";

/** A column of no more characters than this is never broken. */
const NARROW = 28;

/** The rows so far, with the newest marked. */
export class TablesView implements Drawn {
  readonly element: HTMLElement;
  readonly stepper: Stepper;
  private readonly sheet = scrollable("Steps", element("div", "panel sheet box"));
  /** What appears at each position. The last element of each is its row. */
  private readonly positions: HTMLElement[][] = [];
  private readonly ending: HTMLElement;

  constructor({ tables, conclusion }: Tables, { report }: Answer) {
    for (const table of tables) this.add(table);
    this.ending = element("div", "ending", lines("conclusion", conclusion), report.map(written));
    this.sheet.append(this.ending);
    this.stepper = new Stepper(Math.max(0, this.positions.length - 1), (position) => {
      this.show(position);
    });
    this.element = element("div", "drawn", this.stepper.element, this.sheet);
  }

  start(position?: number): void {
    // The columns are tried with every row in place.
    for (const it of this.positions.flat()) it.classList.remove("later");
    this.ending.hidden = true;
    this.sheet.classList.remove("run-on");
    this.sheet.classList.toggle(
      "run-on",
      isPhone() || this.sheet.scrollWidth > this.sheet.clientWidth,
    );
    this.stepper.go(position);
  }

  press(key: string): boolean {
    return this.stepper.press(key);
  }

  private add({ title, headings, rows }: Tables["tables"][number]): void {
    const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 1);
    const head =
      headings.length > 0 &&
      element(
        "tr",
        "",
        headings.map((heading) => element(heading ? "th" : "td", "", heading)),
      );
    const isNarrow = (column: number) =>
      rows.every(
        ({ cells }) =>
          cells.length === 1 ||
          (cells[column] ?? []).map(([, text]) => text).join("").length <= NARROW,
      );
    const narrow = Array.from({ length: width - 1 }, (_, column) => isNarrow(column));
    const table = element("table", "", title && element("caption", "", title), head);
    rows.forEach(({ depth, cells, fails }, index) => {
      const drawn = cells.map((cell, column) => {
        const made = element(
          "td",
          narrow[column] && cells.length > 1 ? "narrow" : "",
          cell.some(([, text]) => text !== "") && line(cell),
        );
        made.dataset["heading"] = cells.length > 1 ? (headings[column] ?? "") : "";
        made.colSpan = cells.length === 1 ? width : 1;
        return made;
      });
      drawn[0]?.style.setProperty("--depth", String(Math.min(depth, 24)));
      const row = table.appendChild(element("tr", fails ? "fails" : "", drawn));
      // Two kinds of row appear together with the row above: the reason for a failure, and a
      // "where" that says what a name such as η₁ stands for.
      const isReason = fails && rows[index - 1]?.fails;
      const isWhere =
        cells
          .flat()
          .find(([, text]) => text !== "")?.[1]
          .trim() === "where";
      if (isReason || isWhere) this.positions.at(-1)?.push(row);
      else this.positions.push(index === 0 ? [table, row] : [row]);
    });
    if (rows.length > 0) this.sheet.append(table);
  }

  private show(position: number): void {
    this.positions.forEach((elements, index) => {
      for (const it of elements) {
        it.classList.toggle("later", index > position);
        it.ariaCurrent = index === position && it instanceof HTMLTableRowElement ? "step" : null;
      }
    });
    this.ending.hidden = position < this.positions.length - 1;
    const rows = this.positions[position]?.filter((it) => it instanceof HTMLTableRowElement) ?? [];
    const fresh = this.ending.hidden ? rows : [...rows, this.ending];
    for (const it of fresh) reveal(this.sheet, it);
    announce(fresh.map((it) => it.innerText).join(". "));
  }
}
