// A sheet as a list of lessons, one for each heading of the first or second level.

import type { StateBlock, Token } from "markdown-it";

import { reader } from "../markdown";
import type { Exercise } from "./exercise";
import type { Sheet } from "./sheets";

/** A part of a sheet that is shown on its own. */
export interface Lesson {
  title: string;
  /** Its name in a link: "Why types matter" is `why-types-matter`. */
  slug: string;
  tokens: Token[];
  exercises: Exercise[];
}

/** Whether a sheet's prose is Markdown. Only a file called `.txt` is taken as plain text. */
export function isMarkdown(sheet: Sheet): boolean {
  return !/\.txt$/i.test(sheet.name);
}

/** The exercises that start in the lines of a token. A fenced block may hold several. */
export function exercisesIn({ type, map }: Token, exercises: Exercise[]): Exercise[] {
  if (!map || (type !== "exercise" && type !== "fence")) return [];
  return exercises.filter(({ place }) => map[0] < place.line && place.line <= map[1]);
}

/** Reads a sheet's prose. An exercise that is not in a fenced block is a token of its own. */
function tokensOf(sheet: Sheet, exercises: Exercise[]): Token[] {
  // markdown-it counts lines from 0, so `place.end` is the line after an answer.
  const ends = new Map(exercises.map(({ place }) => [place.line - 1, place.end]));
  const rule = (state: StateBlock, start: number, _: number, isLookingAhead: boolean) => {
    const end = ends.get(start);
    if (end !== undefined && !isLookingAhead) {
      state.push("exercise", "", 0).map = [start, end];
      state.line = end;
    }
    return end !== undefined;
  };
  const markdown = reader(isMarkdown(sheet));
  const interrupts = ["paragraph", "reference", "blockquote", "list"];
  markdown.block.ruler.before("table", "exercise", rule, { alt: interrupts });
  return markdown.parse(sheet.text, {});
}

/** The lessons of a sheet. There is always at least one. */
export function outline(sheet: Sheet, exercises: Exercise[]): Lesson[] {
  const parts: Token[][] = [[]];
  let hasContent = false;
  for (const token of tokensOf(sheet, exercises)) {
    const startsLesson = token.type === "heading_open" && token.level === 0 && token.tag <= "h2";
    if (startsLesson && hasContent) {
      parts.push([]);
      hasContent = false;
    }
    hasContent ||= token.level === 0 && !token.type.startsWith("heading");
    parts.at(-1)?.push(token);
  }

  const slugs = new Set<string>();
  return parts.map((tokens, index) => {
    const heading = tokens[0]?.type === "heading_open" ? tokens[1]?.children : undefined;
    const title = heading?.map(({ content }) => content).join("") || sheet.name;
    let slug = (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join("-");
    if (slug === "" || slugs.has(slug)) slug += `-${String(index + 1)}`;
    slugs.add(slug);
    return { title, slug, tokens, exercises: tokens.flatMap((it) => exercisesIn(it, exercises)) };
  });
}
