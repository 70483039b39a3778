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

/** A question for one of the REPL's commands, with the program's definitions in scope. */
export interface Question {
  program: string;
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
  drawing: Inference | Derivation | Tables | null;
  report: Written[];
}

/** An entry that the REPL has been through. */
export interface Entry {
  program: string;
  text: string;
  succeeded: boolean;
}

/** Each request, with its fields and its answer. */
export interface Requests {
  colour: [{ text: string }, Mark[]];
  analyse: [{ program: string }, Analysis];
  hover: [Span & { program: string }, { span: Span; code: string[]; notes: string[] } | null];
  complete: [
    Span & { program: string },
    { span: Span; options: { name: string; type: string | null }[] },
  ];
  run: [{ program: string; width: number; careful: boolean }, Written[]];
  draw: [Question & { width: number }, Answer];
  latex: [Question, string | null];
  enter: [
    { program: string; text: string; width: number; careful: boolean },
    { output: Written[]; entry: Entry | null },
  ];
  replay: [Entry, null];
}
