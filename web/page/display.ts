// How the page is shown: the size of its text, the signs in its types, and light or dark.

import { byId, fill, onClick, part } from "./dom";
import { IS_EMBEDDED, type Link } from "./link";
import type { Scope } from "./protocol";
import { recall, remember } from "./storage";

/** The sizes of text, in per cent. Only content grows, so the controls take no room from it. */
const SIZES = [100, 125, 150, 175, 200];

const root = document.documentElement;
const signs = byId("signs", HTMLInputElement);
let size = 100;

/** Whether types are written with `∀` and `→`, rather than `forall` and `->`. */
export function isUnicode(): boolean {
  return signs.checked;
}

/** The fields of a request that has a program's definitions in scope. */
export function scope(program: string): Scope {
  return { program, unicode: isUnicode() };
}

/** Takes the size that is nearest to the one wanted. */
function resize(wanted: number): void {
  size = SIZES.reduce((best, it) => (Math.abs(it - wanted) < Math.abs(best - wanted) ? it : best));
  root.style.setProperty("--size", String(size / 100));
  fill(part("size"), `${String(size)}%`);
  part("smaller").ariaDisabled = String(size === SIZES[0]);
  part("larger").ariaDisabled = String(size === SIZES.at(-1));
}

/** Shows the page as a link asks. The user's own preferences stay stored. */
export function displayAs(link: Link): void {
  if (link.size !== undefined) resize(Number(link.size));
  if (link.unicode !== undefined) signs.checked = link.unicode === "1";
}

function offerTheme(): void {
  const dark = byId("theme", HTMLInputElement);
  const system = matchMedia("(prefers-color-scheme: dark)");
  const show = () => {
    dark.checked = root.style.colorScheme ? root.style.colorScheme === "dark" : system.matches;
  };
  root.style.colorScheme = recall("theme") ?? "";
  show();
  system.addEventListener("change", show);
  dark.addEventListener("change", () => {
    const chosen = dark.checked ? "dark" : "light";
    root.style.colorScheme = dark.checked === system.matches ? "" : chosen;
    remember("theme", root.style.colorScheme);
  });
}

/** Whether the panes stand one under another, and the page scrolls as a whole. */
export function isPhone(): boolean {
  return root.classList.contains("phone");
}

function chooseLayout(): void {
  // A frame in a course's page is often narrow, but has no height to spare for stacking panes.
  const narrow = matchMedia(`(width < ${IS_EMBEDDED ? "34rem" : "52rem"})`);
  const choose = () => root.classList.toggle("phone", narrow.matches);
  choose();
  narrow.addEventListener("change", choose);
  root.classList.toggle("embedded", IS_EMBEDDED);
}

/** Applies the stored preferences and runs the Display menu. `redraw` is called after a change. */
export function offerDisplay(redraw: () => void): void {
  chooseLayout();
  offerTheme();
  displayAs({ size: recall("size") ?? "100", unicode: recall("unicode") ?? "0" });

  const grow = (by: number) => {
    resize(SIZES[SIZES.indexOf(size) + by] ?? size);
    remember("size", String(size));
    redraw();
  };
  onClick("smaller", () => grow(-1));
  onClick("larger", () => grow(1));
  signs.addEventListener("change", () => {
    remember("unicode", signs.checked ? "1" : "0");
    redraw();
  });
}
