// The dividers between panes, which the pointer or the arrow keys can move.

import { part } from "./dom";
import { recall, remember } from "./storage";

/** The bounds of a pane's share of its container, and how far a key moves it, in per cent. */
const LEAST = 15;
const MOST = 85;
const STRIDE = 5;

/** Lets a divider set `--share` on the pane that it controls, which is on either side of it. */
function activate(divider: HTMLElement): void {
  const pane = part(divider.getAttribute("aria-controls") ?? "");
  const container = divider.parentElement ?? document.body;
  const isUpright = divider.ariaOrientation === "vertical";
  const direction = pane === divider.previousElementSibling ? 1 : -1;
  const length = (it: HTMLElement) => (isUpright ? it.offsetWidth : it.offsetHeight);
  const share = () => (100 * length(pane)) / Math.max(1, length(container));

  const set = (wanted: number) => {
    const bounded = Math.min(Math.max(wanted, LEAST), MOST);
    pane.style.setProperty("--share", `${String(bounded)}%`);
    return String(bounded);
  };
  const move = (wanted: number) => remember(`share:${pane.id}`, set(wanted));
  const stored = Number(recall(`share:${pane.id}`));
  if (stored > 0) set(stored);
  new ResizeObserver(() => (divider.ariaValueNow = share().toFixed())).observe(pane);

  divider.addEventListener("pointerdown", (event) => {
    divider.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  divider.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, right, top, bottom } = divider.getBoundingClientRect();
    const away = isUpright ? clientX - (left + right) / 2 : clientY - (top + bottom) / 2;
    move(share() + (direction * 100 * away) / length(container));
  });
  divider.addEventListener("keydown", (event) => {
    const keys = isUpright ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
    if (!keys.includes(event.key)) return;
    move(share() + direction * (event.key === keys[0] ? -STRIDE : STRIDE));
    event.preventDefault();
  });
}

/** Makes each divider of index.html work. */
export function activateDividers(): void {
  for (const divider of document.querySelectorAll<HTMLElement>(".divider")) activate(divider);
}
