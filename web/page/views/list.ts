// The views that the page offers. Each is one of the REPL's commands.

import type { Link } from "../link";

/** A choice among flags: what each option is called, and its flags. The first is the usual one. */
export interface Choice {
  label: string;
  options: [name: string, flags: string][];
}

/** A tab of the page. */
export interface View {
  /** Its name in a link. */
  id: string;
  title: string;
  command: string;
  /** What it is asked. Views that take the same kind of text share it. */
  takes: Kind;
  choices: Choice[];
}

/** The kinds of question, with what the field for each is called and what it starts with. */
export const KINDS = {
  term: { label: "A term, or one of your definitions", example: "\\f x -> f (f x)" },
  equations: { label: "Equations between types", example: "a * b -> a ~ Int * [c] -> c" },
  expression: {
    label: "An expression to evaluate",
    example: "let twice f x = f (f x) in twice (\\n -> n * 3) 2",
  },
};

/** A kind of question. */
export type Kind = keyof typeof KINDS;

const notation: Choice = {
  label: "Notation",
  options: [
    ["any", ""],
    ["MinHS", "--notation minhs"],
    ["textbook", "--notation textbook"],
    ["Scheme", "--notation scheme"],
    ["Standard ML", "--notation sml"],
    ["OCaml", "--notation ocaml"],
    ["Scala", "--notation scala"],
  ],
};

const generalising: Choice = {
  label: "let",
  options: [
    ["generalises", ""],
    ["is monomorphic", "--monomorphic"],
  ],
};

const rules: Choice = {
  label: "Rules",
  options: [
    ["declarative", ""],
    ["Algorithm W", "--rules w"],
    ["constraints", "--rules constraints"],
  ],
};

const evaluation: Choice = {
  label: "Show",
  options: [
    ["reductions", ""],
    ["reductions in the prelude too", "--into"],
    ["only calls", "--calls"],
    ["the C machine", "--machine c"],
    ["the E machine", "--machine e"],
  ],
};

/** In the order of their tabs. */
export const VIEWS: View[] = [
  {
    id: "inference",
    title: "Inference",
    command: "explain",
    takes: "term",
    choices: [generalising, notation],
  },
  {
    id: "constraints",
    title: "Constraints",
    command: "constraints",
    takes: "term",
    choices: [generalising, notation],
  },
  {
    id: "derivation",
    title: "Derivation",
    command: "derive",
    takes: "term",
    choices: [rules, generalising, notation],
  },
  {
    id: "unification",
    title: "Unification",
    command: "unify",
    takes: "equations",
    choices: [notation],
  },
  {
    id: "evaluation",
    title: "Evaluation",
    command: "step",
    takes: "expression",
    choices: [evaluation, notation],
  },
];

/** The link that shows a command such as `:derive --rules w id`, if some view can. */
export function linkFor(entry: string): Link | undefined {
  const [, command, rest = ""] = /^:(\w+)\s+(.*)$/s.exec(entry) ?? [];
  const view = VIEWS.find((it) => it.command === command);
  if (!view) return undefined;

  // A flag that the view has no menu for, such as `--all`, is dropped.
  const offered = view.choices.flatMap(({ options }) => options.map(([, flag]) => flag));
  const flags: string[] = [];
  let question = rest;
  while (/^--\w/.test(question)) {
    const known = offered.find((flag) => flag !== "" && question.startsWith(`${flag} `));
    if (known) flags.push(known);
    question = known ? question.slice(known.length) : question.replace(/^\S+/, "");
    question = question.trimStart();
  }
  return { view: view.id, flags: flags.join(" "), question };
}
