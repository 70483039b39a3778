// The editor. It knows nothing of MinHS itself: colours, types and completions come from the
// engine.

import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  type CompletionSource,
} from "@codemirror/autocomplete";
import { isolateHistory } from "@codemirror/commands";
import { nextDiagnostic, setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import * as view from "@codemirror/view";

import { scope } from "./display";
import { element } from "./dom";
import type { Edit } from "./drafts";
import { basics, colours, recolour, tabIndents } from "./editing";
import { debounced, type Engine } from "./engine";
import type { Diagnostic, Span } from "./protocol";
import { sentence, unbroken } from "./text";

const { EditorView } = view;

/** The text editor, and what it shows as the user types. */
export class Editor {
  private readonly view: view.EditorView;
  private readonly colour = debounced(0, async () => {
    const text = this.text;
    const marks = await this.engine.ask("colour", { text }).catch(() => []);
    if (text === this.text) this.view.dispatch({ effects: recolour.of(marks) });
  });

  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    private readonly onEdit: (edit: Edit) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  /** The program. */
  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts on another program, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.colour();
  }

  /** Selects a place and brings it into sight. */
  goTo({ start, end }: Span): void {
    const length = this.view.state.doc.length;
    this.view.dispatch({
      selection: { anchor: Math.min(start, length), head: Math.min(end, length) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  /** The number of the line that an offset is on. */
  lineAt(offset: number): number {
    return this.view.state.doc.lineAt(offset).number;
  }

  /** Applies a fix that was made for `program`, unless the text has changed since. */
  apply(fix: Diagnostic["fixes"][number], program: string): void {
    if (program !== this.text) return;
    const changes = fix.edits.map(({ span, text }) => ({
      from: span.start,
      to: span.end,
      insert: text,
    }));
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
    this.view.focus();
  }

  /** Underlines the diagnostics of the text as it is now. */
  underline(diagnostics: Diagnostic[]): void {
    const program = this.text;
    const underlines = diagnostics.flatMap((it) => this.underlinesOf(it, program));
    this.view.dispatch(setDiagnostics(this.view.state, underlines));
  }

  /** An underline for the place that a diagnostic blames, and a hint for each other label. */
  private underlinesOf(diagnostic: Diagnostic, program: string): Underline[] {
    const { span, severity, message, help, labels, fixes } = diagnostic;
    const tooltip = (text: string, more: string | null) => () =>
      element("div", "", sentence(text), more && element("p", "help", sentence(more)));
    const actions = fixes.map((fix) => ({
      name: fix.title,
      apply: () => this.apply(fix, program),
    }));
    const blamed = {
      from: span.start,
      to: span.end,
      severity,
      message,
      renderMessage: tooltip(message, help),
      actions,
    };
    const hints = labels
      .filter((label) => label.span.start !== span.start || label.span.end !== span.end)
      .map((label): Underline => ({
        from: label.span.start,
        to: label.span.end,
        severity: "hint",
        message: label.message,
        renderMessage: tooltip(label.message, null),
      }));
    return [blamed, ...hints];
  }

  private readonly hover = async ({ state }: view.EditorView, offset: number, side: number) => {
    const program = this.text;
    const { from, to } = state.selection.main;
    const at = side < 0 ? Math.max(0, offset - 1) : offset;
    const isOverSelection = from < to && from <= offset && offset <= to;
    const span = isOverSelection ? { start: from, end: to } : { start: at, end: at };
    const found = await this.engine.ask("hover", { ...scope(program), ...span }).catch(() => null);
    if (!found || program !== this.text) return null;
    const types = found.code.map((line) => element("pre", "", unbroken(line)));
    const notes = found.notes.map((note) => element("p", "help", sentence(note)));
    const dom = element("div", "hover", types, notes);
    return { pos: found.span.start, end: found.span.end, above: true, create: () => ({ dom }) };
  };

  private readonly complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\p{N}_']+$/u)) return null;
    const cursor = { start: context.pos, end: context.pos };
    const found = await this.engine
      .ask("complete", { ...scope(this.text), ...cursor })
      .catch(() => null);
    if (!found) return null;
    // The engine puts the names that fit the needed type first.
    const options = found.options.map(({ name, type }, rank) => {
      return { label: name, detail: type ?? "", sortText: String(rank).padStart(6, "0") };
    });
    return { from: found.span.start, options, validFor: /^[\p{L}\p{N}_']+$/u };
  };

  private extensions(): Extension {
    const showType = (editor: view.EditorView) => {
      const { head } = editor.state.selection.main;
      const isAtEnd = /^[\s)\],]?$/.test(editor.state.sliceDoc(head, head + 1));
      view.activateHover(editor, head, isAtEnd ? -1 : 1);
      return true;
    };
    return [
      view.lineNumbers(),
      view.highlightActiveLineGutter(),
      view.hoverTooltip(this.hover, { hideOnChange: true }),
      view.tooltips({ parent: document.body }),
      colours,
      // Enter stays a new line, so that a short name is not completed by accident.
      autocompletion({ override: [this.complete], icons: false, selectOnOpen: false }),
      view.keymap.of([
        {
          key: "Tab",
          run: (it) =>
            acceptCompletion(it) || (moveCompletionSelection(true)(it) && acceptCompletion(it)),
        },
        { key: "Mod-i", run: showType },
        { key: "F8", run: nextDiagnostic },
      ]),
      tabIndents,
      basics,
      EditorState.languageData.of(() => [{ commentTokens: { line: "--" } }]),
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "way-out" }),
      EditorView.updateListener.of(({ docChanged, changes }) => {
        if (!docChanged) return;
        const edit = { deleted: 0, inserted: 0 };
        changes.iterChanges((from, to, _start, _end, text) => {
          edit.deleted += to - from;
          edit.inserted += text.length;
        });
        this.colour();
        this.onEdit(edit);
      }),
    ];
  }
}
