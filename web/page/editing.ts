// What the program's editor and the boxes for answers have in common, as CodeMirror extensions.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { StateEffect, StateField, type EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap } from "@codemirror/view";

import type { Mark } from "./protocol";

/** Replaces the syntax colours. */
export const recolour = StateEffect.define<Mark[]>();

/** The syntax colours. After an edit they move with the text, until the engine sends new ones. */
export const colours = StateField.define({
  create: () => Decoration.none,
  update(old, { changes, effects }) {
    const marks = effects.find((effect) => effect.is(recolour))?.value;
    const ranges = marks?.map((mark) =>
      Decoration.mark({ class: mark.class }).range(mark.start, mark.end),
    );
    return ranges ? Decoration.set(ranges) : old.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** A bracket's partner is looked for within this many characters. */
const REACH = 5000;
const PAIRS = ["()", "[]", "{}"];

/**
 * The brackets near an offset, less those in comments and literals. CodeMirror's own matcher would
 * need a grammar to tell those apart, but here the colours do.
 */
function bracketsNear(state: EditorState, offset: number): { at: number; sign: string }[] {
  const start = Math.max(0, offset - REACH);
  const found = [...state.sliceDoc(start, offset + REACH).matchAll(/[()[\]{}]/g)];
  const isCode = ({ at }: { at: number }) => {
    let isColoured = false;
    state.field(colours, false)?.between(at, at, (from, to) => {
      isColoured ||= from <= at && at < to;
    });
    return !isColoured;
  };
  return found.map((it) => ({ at: start + it.index, sign: it[0] })).filter(isCode);
}

/** Marks the bracket beside the cursor, and its partner. */
const matchingBrackets = EditorView.decorations.compute(["doc", "selection"], (state) => {
  const { head, empty } = state.selection.main;
  const isBeside = (at: number) => at === head - 1 || at === head;
  if (!empty || !/[()[\]{}]/.test(state.sliceDoc(Math.max(0, head - 1), head + 1))) {
    return Decoration.none;
  }

  const open: { at: number; sign: string }[] = [];
  for (const bracket of bracketsNear(state, head)) {
    if (PAIRS.some((pair) => pair.startsWith(bracket.sign))) {
      open.push(bracket);
      continue;
    }
    const opener = open.pop();
    if (opener && PAIRS.includes(opener.sign + bracket.sign)) {
      const ends = [opener.at, bracket.at];
      const mark = Decoration.mark({ class: "matching" });
      if (ends.some(isBeside)) return Decoration.set(ends.map((at) => mark.range(at, at + 1)));
    }
  }
  return Decoration.none;
});

/** How long Esc lets Tab move the focus, in milliseconds. Any other key ends that sooner. */
const WAY_OUT = 60_000;

/** Tab indents, and Shift-Tab takes that back. After Esc, they leave the editor as usual. */
export const tabIndents: Extension = keymap.of([
  indentWithTab,
  {
    key: "Escape",
    run: (editor) => {
      editor.setTabFocusMode(WAY_OUT);
      return false;
    },
  },
]);

/** Undo, the usual keys, and matching brackets. */
export const basics: Extension = [
  history(),
  highlightSpecialChars(),
  matchingBrackets,
  keymap.of([...defaultKeymap, ...historyKeymap]),
  // This tells checkers of accessibility that the keyboard can reach the text and scroll it.
  EditorView.contentAttributes.of({ tabindex: "0" }),
];
