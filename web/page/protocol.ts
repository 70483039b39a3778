// What the page may ask of minhs, and what it gets back. The other side is src/playground.

/** Offsets into a text, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

/** A span with the class that it is drawn in. */
export interface Mark extends Span {
  class: string;
}

/** Text in several faces, such as `words`, `code` and `type`. */
export type Line = [face: string, text: string][];

/** Something that minhs would write to a terminal, with its colours as escape codes. */
export interface Written {
  kind: "result" | "note" | "refusal" | "diagnostics";
  text: string;
}

/** An error or a warning, as `minhs check --json` has it. */
export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  span: Span;
  labels: { span: Span; message: string }[];
  help: string | null;
  fixes: { title: string; edits: { span: Span; text: string }[] }[];
}

/** A top-level name. It has no type if it, or something that it uses, is ill typed. */
export interface Definition {
  name: string;
  type: string | null;
  span: Span;
}

/** What checking a program finds. */
export interface Analysis {
  diagnostics: Diagnostic[];
  definitions: Definition[];
}

/** One moment of Algorithm W. */
export interface Frame {
  /** The index in `steps` of the step that is being worked on. */
  step: number | null;
  /** The sentence that explains this moment. */
  says: Line;
  /** The context, if it is not as it was in the frame before. */
  context?: { name: string; type: string }[];
  /**
   * The types that are new or have changed. The key is a step's index, or a solved unknown's name.
   */
  types?: [key: number | string, type: string][];
  /** The part that an equation is about. */
  place?: Span;
  /** Only a frame that fails has these: the types that clash, and where each came from. */
  origins?: { span: Span; type: string }[];
}

/** A run of Algorithm W. */
export interface Inference {
  steps: { parent: number | null; rule: string; expression: string; span: Span }[];
  frames: Frame[];
  conclusion: Line[];
}

/** Proof trees. Each judgement comes after its parent, and one with no rule is a side condition. */
export interface Derivation {
  judgements: { parent: number | null; rule: string; conclusion: Line }[];
  legend: Line[];
  conclusion: Line[];
}

/** Tables of steps. A row with a single cell is a remark. */
export interface Tables {
  tables: {
    title: string;
    headings: string[];
    rows: { depth: number; cells: Line[]; fails: boolean }[];
  }[];
  conclusion: Line[];
}

/** The definitions that are in scope, and whether types are written with `∀` and `→`. */
export interface Scope {
  program: string;
  unicode: boolean;
}

/** A question for one of the REPL's commands. */
export interface Question extends Scope {
  command: string;
  flags: string;
  text: string;
}

/** The answer to a question. */
export interface Answer {
  /**
   * The text that spans are offsets into: the question, or the program if it names a definition.
   */
  source: string;
  colours: Mark[];
  /** What it was taken for, if that was not MinHS. */
  readings: string[];
  /** A sentence to go above the drawing, if that is not what was asked for. */
  caveat: string | null;
  drawing: Inference | Derivation | Tables | null;
  report: Written[];
}

/** An entry that the REPL has been through. */
export interface Entry {
  program: string;
  text: string;
  succeeded: boolean;
}

/** Where an exercise is in a sheet. Lines count from 1. */
export interface Placed {
  question: string;
  line: number;
  /** The last line of its answer, or the question's own if there is none. */
  end: number;
}

/** What the marker makes of a line, or of a whole exercise. */
export type Verdict = "correct" | "wrong" | "incomplete" | "unreadable";

/** An exercise as `minhs mark --json` has it. */
export interface Marked {
  verdict: Verdict;
  /** The reason for a verdict that no one line is to blame for. It may be empty. */
  message: string;
  lines: { line: number; verdict: Verdict; message: string }[];
}

/** A result, or a sentence that says why there is none. */
export type Outcome<Result> = { Ok: Result } | { Err: string };

/** Each request, with its fields and its answer. */
export interface Requests {
  colour: [{ text: string }, Mark[]];
  analyse: [Scope, Analysis];
  hover: [Scope & Span, { span: Span; code: string[]; notes: string[] } | null];
  complete: [Scope & Span, { span: Span; options: { name: string; type: string | null }[] }];
  run: [Scope & { width: number }, Written[]];
  draw: [Question & { width: number }, Answer];
  latex: [Question, string | null];
  enter: [Scope & { text: string; width: number }, { output: Written[]; entry: Entry | null }];
  replay: [Entry, null];
  exercises: [{ sheet: string }, Outcome<Placed[]>];
  mark: [Scope & { sheet: string }, Outcome<{ exercises: Marked[] }>];
}
