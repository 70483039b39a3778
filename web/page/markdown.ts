// Markdown as elements. markdown-it reads it with raw HTML off, and the elements are made from its
// tokens, so no text is ever parsed as markup.

import markdownIt, { type MarkdownIt, type Token } from "markdown-it";

import { element, scrollable } from "./dom";
import { unbroken } from "./text";

/** A reader of Markdown, or of plain text, in which only a blank line means anything. */
export function reader(isMarkdown: boolean): MarkdownIt {
  return markdownIt(isMarkdown ? "default" : "zero", { html: false });
}

/** Lines of code, which scroll sideways rather than break. */
export function codeBlock(text: string): HTMLElement {
  return scrollable("Code", element("pre", "box", text.replace(/\n$/, "")));
}

/** The element that a token opens. */
function opened(token: Token): HTMLElement {
  if (token.type === "link_open") {
    // The page is one file, so only a link that names its site leads anywhere.
    const href = String(token.attrGet("href"));
    if (!/^(https?:\/\/|mailto:)/i.test(href)) return element("span");
    return Object.assign(element("a"), { href, target: "_blank", rel: "noopener noreferrer" });
  }
  // The page has its own h1, and its levels of heading may not skip one.
  if (token.type === "heading_open") return element(token.tag <= "h2" ? "h2" : "h3");
  const made = document.createElement(token.tag);
  if (made instanceof HTMLOListElement) made.start = Number(token.attrGet("start") ?? 1);
  return made;
}

/** What a token that holds no others stands for. An image is shown as its description. */
function leaf(token: Token): Node | string {
  switch (token.type) {
    case "inline":
      return render(token.children ?? []);
    case "code_inline":
      return element("code", token.content.length <= 24 ? "unbroken" : "", unbroken(token.content));
    case "fence":
    case "code_block":
      return codeBlock(token.content);
    case "softbreak":
      return "\n";
    case "hardbreak":
    case "hr":
      return document.createElement(token.tag);
    default:
      return token.content;
  }
}

/** Draws tokens. `special` may draw a block in its own way. */
export function render(
  tokens: Token[],
  special?: (token: Token) => Node | undefined,
): DocumentFragment {
  const all = new DocumentFragment();
  const open: HTMLElement[] = [];
  for (const token of tokens.filter((it) => !it.hidden)) {
    const parent = open.at(-1) ?? all;
    if (token.nesting > 0) open.push(parent.appendChild(opened(token)));
    else if (token.nesting < 0) open.pop();
    else parent.append(special?.(token) ?? leaf(token));
  }
  return all;
}
