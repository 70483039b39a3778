// Turning the kinds of text that minhs answers with into elements.

import { element, scrollable } from "./dom";
import type { Line, Mark, Span, Written } from "./protocol";

/** Code that the browser will not break in the middle of `->` or `?1`. */
export function unbroken(code: string): (Node | string)[] {
  return code
    .split(/(\|?-+>?|\?\d+)/)
    .map((piece, index) => (index % 2 === 0 ? piece : element("span", "unbroken", piece)));
}

/** A line, with a class for each face. */
export function line(pieces: Line): HTMLElement {
  const drawn = pieces.map(([face, text]) => {
    // A short equation is kept whole, so that a list of them breaks between equations.
    const isWhole = /^\S.{0,30}$/.test(text) && /~|:=/.test(text) && face !== "code";
    return element("span", `face-${face}${isWhole ? " unbroken" : ""}`, unbroken(text));
  });
  return element("span", "line", drawn);
}

/** Lines, one under another. */
export function lines(classes: string, all: Line[]): HTMLElement {
  const drawn = all.map((pieces) => element("p", "", line(pieces)));
  return element("div", classes, drawn);
}

/** A sentence that has code in backquotes. */
export function sentence(text: string): (Node | string)[] {
  const pieces = text.split("`");
  // If the code itself has a backquote, there is no telling where it ends.
  if (pieces.length % 2 === 0 || text.includes("``")) return [text];
  return pieces.map((piece, index) =>
    index % 2 === 0 ? piece : element("code", "", unbroken(piece)),
  );
}

/** The part of `text` that `shown` covers, with the classes of its marks, which may overlap. */
export function marked(text: string, shown: Span, all: Mark[]): HTMLElement[] {
  const marks = all.filter(({ start, end }) => shown.start <= start && end <= shown.end);
  const cuts = [...new Set([shown, ...marks].flatMap(({ start, end }) => [start, end]))].sort(
    (a, b) => a - b,
  );
  const positions = new Map(cuts.map((cut, index) => [cut, index]));
  const pieces = cuts
    .slice(1)
    .map((end, index) => element("span", "", unbroken(text.slice(cuts[index], end))));
  for (const mark of marks) {
    for (const piece of pieces.slice(positions.get(mark.start), positions.get(mark.end)))
      piece.classList.add(mark.class);
  }
  return pieces;
}

/** A type, with the words that differ from its earlier text highlighted. */
export function changed(before: string | undefined, now: string): (Node | string)[] {
  if (before === now) return unbroken(now);
  const words = (text: string) => text.split(/([\s()[\]])/).filter((word) => word !== "");
  const old = words(before ?? "");
  const all = words(now);
  if (old.length === all.length) {
    return all.flatMap((word, index) =>
      word === old[index] ? unbroken(word) : element("mark", "", unbroken(word)),
    );
  }
  // Otherwise highlight all that lies between the common start and the common end.
  const most = Math.min(old.length, all.length - 1);
  let front = 0;
  let back = 0;
  while (front < most && old[front] === all[front]) front += 1;
  while (front + back < most && old.at(-1 - back) === all.at(-1 - back)) back += 1;
  const piece = (start: number, end?: number) => unbroken(all.slice(start, end).join(""));
  return [
    ...piece(0, front),
    element("mark", "", piece(front, all.length - back)),
    ...piece(all.length - back),
  ];
}

const COLOURS = ["dim", "red", "green", "yellow", "blue", "magenta", "cyan", "plain"];

/** The classes in force after an ANSI escape code with these parameters. */
function restyled(classes: string[], parameters: number[]): string[] {
  const [code = 0, ...rest] = parameters;
  const coloured = (colour = "plain") => [...classes.filter((name) => name === "bold"), colour];
  if (code === 38) {
    // Of the 256 colours, minhs uses the greys and the sixteen plain ones.
    const index = rest[1] ?? 7;
    return coloured(index < 16 ? COLOURS[index % 8] : "dim");
  }
  let next = classes;
  if (code === 0) next = [];
  else if (code === 1) next = [...classes, "bold"];
  else if (code === 2) next = coloured("dim");
  else if (code === 4) next = [...classes, "underline"];
  else if ((code >= 30 && code <= 39) || (code >= 90 && code <= 97))
    next = coloured(COLOURS[code % 10]);
  return rest.length > 0 ? restyled(next, rest) : next;
}

/** More than this would make the page slow to lay out. */
const LONGEST = 200_000;

/** Text that minhs wrote for a terminal, with its escape codes turned into classes. */
export function written({ kind, text }: Written): HTMLElement {
  const [first = "", ...escaped] = text.slice(0, LONGEST).replace(/\n$/, "").split("\u001b[");
  let classes: string[] = [];
  const pieces = escaped.map((piece) => {
    const end = piece.indexOf("m");
    classes = restyled(classes, piece.slice(0, end).split(";").map(Number));
    return (
      end + 1 < piece.length &&
      element("span", classes.map((name) => `ink-${name}`).join(" "), piece.slice(end + 1))
    );
  });
  const cut =
    text.length > LONGEST && element("span", "ink-dim", "\n… the rest is too long to show here");
  const drawn = element("pre", `written ${kind}`, first, pieces, cut);
  // The lines of a diagnostic are not broken, so it may scroll sideways.
  return kind === "diagnostics" ? scrollable("Report", drawn) : drawn;
}
