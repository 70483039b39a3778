// One exercise of a sheet: the student's answer, and what the marker makes of it.

import { scope } from "../display";
import { messageOf, type Engine } from "../engine";
import type { Marked, Placed } from "../protocol";
import { recall, remember } from "../storage";
import type { Sheet } from "./sheets";

/** Lines without the indentation that they all share. A tab goes to the next multiple of 4. */
function unindented(lines: string[]): string {
  const spaced = lines.map((line) =>
    line.replace(/^[ \t]+/, (blanks) => blanks.replace(/ {4}| {0,3}\t/g, "    ")),
  );
  const indents = spaced.map((line) => line.search(/\S/)).filter((indent) => indent >= 0);
  const shared = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return spaced.map((line) => line.slice(shared)).join("\n");
}

/** An exercise. Its answer is saved as it is typed. */
export class Exercise {
  /** The latest marks, in which the question is line 1. */
  marked: Marked | undefined;

  private constructor(
    readonly place: Placed,
    /** It counts from 1, through the whole sheet. */
    readonly number: number,
    /** The name that its answer is stored under. */
    readonly key: string,
    /** What the sheet has under the question: perhaps nothing, or an answer with blanks. */
    readonly given: string,
    private readonly definitions: string,
  ) {}

  /** The exercises that the library found in a sheet. */
  static allOf(sheet: Sheet, places: Placed[]): Exercise[] {
    const lines = sheet.text.split("\n");
    // An answer is stored under its question, so it is still found if the tutorial is rearranged.
    const timesAsked = new Map<string, number>();
    return places.map((place, index) => {
      const times = (timesAsked.get(place.question) ?? 0) + 1;
      timesAsked.set(place.question, times);
      const key = `answer:${sheet.id}:${String(times)}${place.question}`;
      const given = unindented(lines.slice(place.line, place.end));
      return new Exercise(place, index + 1, key, given, sheet.definitions);
    });
  }

  /** What the student has written, or else what the sheet gave. */
  get answer(): string {
    return recall(this.key) ?? this.given;
  }

  set answer(text: string) {
    remember(this.key, text === this.given ? undefined : text);
  }

  /** Whether the marker has passed the answer. */
  get isCorrect(): boolean {
    return this.marked?.verdict === "correct";
  }

  /** The lines of the answer, indented as they are in a sheet. */
  get lines(): string[] {
    if (this.answer.trim() === "") return [];
    return this.answer.split("\n").map((line) => `    ${line}`.trimEnd());
  }

  /** Has the answer marked, as a sheet of one exercise. */
  async mark(engine: Engine): Promise<void> {
    const { answer } = this;
    const sheet = [this.place.question, ...this.lines, ""].join("\n");
    const outcome = await engine
      .ask("mark", { ...scope(this.definitions), sheet })
      .catch((error: unknown) => ({ Err: messageOf(error) }));
    if (answer !== this.answer) return;
    if ("Err" in outcome) {
      this.marked = { verdict: "unreadable", message: outcome.Err, lines: [] };
    } else {
      this.marked = outcome.Ok.exercises[0];
    }
  }
}

/** The text of a sheet with the student's answers in it, for `minhs mark`. */
export function answered({ text }: Sheet, exercises: Exercise[]): string {
  const lines = text.split("\n");
  const pieces: string[][] = [];
  let copied = 0;
  for (const { place, lines: answer } of exercises) {
    pieces.push(lines.slice(copied, place.line), answer);
    copied = place.end;
  }
  return [...pieces, lines.slice(copied)].flat().join("\n");
}
