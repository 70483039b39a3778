// The menu of examples. It follows docs/tutorial.md, and ends with whole programs.

import church from "../../examples/church.mhs";
import inference from "../../examples/inference.mhs";
import queens from "../../examples/queens.mhs";
import tree from "../../examples/tree.mhs";
import slip from "./programs/slip.mhs";
import welcome from "./programs/welcome.mhs";
import type { Link } from "./link";

/** The program on the first screen. */
export const WELCOME = welcome;

/**
 * A program, or a question for a view. A question leaves the editor as it is, and does not use it.
 */
export type Example = Link & { title: string };

/** The examples, under their headings. */
export const EXAMPLES: [heading: string, examples: Example[]][] = [
  [
    "1. Unification",
    [
      {
        title: "A most general unifier",
        view: "unification",
        question: "a * b -> a ~ Int * [c] -> c",
      },
      { title: "A clash", view: "unification", question: "a -> a ~ Int -> Bool" },
      { title: "The occurs check", view: "unification", question: "a ~ [a]" },
    ],
  ],
  [
    "2. Algorithm W",
    [
      { title: "Unknowns are solved as it goes", view: "inference", question: "\\f x -> f (f x)" },
      { title: "All the equations first", view: "constraints", question: "\\x -> not x" },
      { title: "The run is a proof", view: "derivation", question: "\\x -> not x" },
      { title: "In a lecture's notation", view: "inference", question: "(lambda (f x) (f (f x)))" },
    ],
  ],
  [
    "3. Generalisation",
    [
      {
        title: "A let generalises",
        view: "inference",
        question: "let i = \\x -> x in (i 1, i True)",
      },
      { title: "A lambda does not", view: "inference", question: "\\i -> (i 1, i True)" },
      {
        title: "Not what the context mentions",
        view: "inference",
        question: "\\x -> let k = \\y -> x in k",
      },
      {
        title: "Gen and Inst in a proof",
        view: "derivation",
        question: "let i = \\x -> x in (i 1, i True)",
      },
    ],
  ],
  [
    "4. Why types matter",
    [
      {
        title: "A well-typed term reaches a value",
        view: "evaluation",
        question: "(\\f -> f 1 + 1) (\\n -> n * 2)",
      },
      {
        title: "An ill-typed term gets stuck",
        view: "evaluation",
        question: "(\\f -> f 1 + 1) (\\n -> n == 1)",
      },
    ],
  ],
  [
    "Programs",
    [
      { title: "Merge sort", code: welcome },
      { title: "A slip to fix", code: slip },
      { title: "Search trees", code: tree },
      { title: "Church numerals", code: church },
      { title: "Eight queens", code: queens },
      { title: "Algorithm W, in MinHS", code: inference },
    ],
  ],
];
