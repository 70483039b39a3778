// Making elements. Text only ever enters the page as text nodes, so nothing that a user wrote can
// become markup.

/** What an element may hold. */
export type Content = Node | string | null | false | undefined;

function withoutBlanks(content: Content[]): (Node | string)[] {
  return content.filter((part) => part !== null && part !== undefined && part !== false);
}

/** An element with some classes and content. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes = "",
  ...content: (Content | Content[])[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  fill(made, ...content);
  return made;
}

/** Replaces what an element holds. */
export function fill(parent: Element, ...content: (Content | Content[])[]): void {
  parent.replaceChildren();
  // A single call of `append` could have more arguments than the browser allows.
  for (const child of withoutBlanks(content.flat())) parent.append(child);
}

/** A button. Give it a `label` if its content, such as "»", does not say what it does. */
export function button(
  classes: string,
  content: Content,
  act: () => void,
  label?: string,
): HTMLButtonElement {
  const made = element("button", classes, content);
  made.type = "button";
  made.addEventListener("click", act);
  if (label) made.ariaLabel = made.title = label;
  return made;
}

/** The element of index.html with an id. */
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/** The element of index.html with an id, when its exact kind does not matter. */
export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

/** Scrolls `box`, and nothing outside it, until `inner` is in sight. */
export function reveal(box: Element, inner: Element): void {
  const outside = box.getBoundingClientRect();
  const inside = inner.getBoundingClientRect();
  const margin = Math.min(40, Math.max(0, outside.height - inside.height) / 2);
  const down = Math.max(0, inside.bottom + margin - outside.bottom);
  box.scrollTop += Math.min(down, inside.top - margin - outside.top);
}

/**
 * Gives an element that may scroll a name and a place in the tab order, so the keyboard can too.
 */
export function scrollable<Box extends HTMLElement>(label: string, box: Box): Box {
  box.tabIndex = 0;
  box.ariaLabel = label;
  if (!(box instanceof HTMLUListElement)) box.role = "group";
  return box;
}

/** Calls a function when the element of index.html with an id is clicked. */
export function onClick(id: string, act: () => void): void {
  part(id).addEventListener("click", act);
}

/** How many characters of code fit across an element, or 80 if it is hidden. */
export function columns(box: HTMLElement): number {
  const { fontSize, paddingLeft } = getComputedStyle(box);
  const room = box.clientWidth - 2 * parseFloat(paddingLeft);
  // A character of a monospaced font is about 0.6 of the font's size wide.
  return room > 0 ? Math.max(30, Math.floor(room / (0.61 * parseFloat(fontSize)))) : 80;
}

/** Makes a text area as tall as its text. */
export function fitHeight(area: HTMLTextAreaElement): void {
  area.style.height = "auto";
  if (area.scrollHeight > 0)
    area.style.height = `${String(area.scrollHeight + area.offsetHeight - area.clientHeight)}px`;
}

/** A screen reader is given no more than this many characters at a time. */
const ANNOUNCED = 400;

/** Has a screen reader say something, unless that is what it said last. */
export function announce(text: string): void {
  const words = text
    .replace(/[`\u2500-\u257f]/g, "")
    .replace(/\s+/g, " ")
    .slice(0, ANNOUNCED);
  if (part("announcement").textContent !== words) fill(part("announcement"), words);
}

let noticeTimer: number | undefined;

/** Says something briefly, at the foot of the page. */
export function notify(text: string): void {
  fill(part("notice"), text);
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => {
    fill(part("notice"));
  }, 4000);
}

/** Puts text on the clipboard. If the browser refuses, shows the text to be copied by hand. */
export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(`${what} is copied.`);
  } catch {
    const area = byId("copy-text", HTMLTextAreaElement);
    area.value = text;
    byId("copy-dialog", HTMLDialogElement).showModal();
    area.select();
  }
}
