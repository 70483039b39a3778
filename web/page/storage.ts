// What the page keeps in the browser. Later versions must go on reading these keys.
//
// A browser may refuse to store anything, or its storage may be full. What it refuses is held in
// memory instead, so the rest of the page reads back whatever it wrote.

import { IS_EMBEDDED } from "./link";

const PREFIX = "minhs:1:";
/** The names under which the user's own work is stored, as opposed to preferences. */
const WORK = /^(program|answer):/;

/** `localStorage` lasts, and `sessionStorage` is one tab's. */
type Area = "localStorage" | "sessionStorage";

/** Uses one of the browser's stores, if it allows that. An embedded page uses neither. */
function using<Result>(area: Area, use: (storage: Storage) => Result): Result | undefined {
  try {
    return IS_EMBEDDED ? undefined : use(window[area]);
  } catch {
    return undefined;
  }
}

function read(area: Area, name: string): string | undefined {
  return using(area, (storage) => storage.getItem(PREFIX + name)) ?? undefined;
}

/** Stores text, or removes it if there is none. Says whether that worked. */
function write(area: Area, name: string, text: string | undefined): boolean {
  const isWritten = using(area, (storage) => {
    if (text === undefined) storage.removeItem(PREFIX + name);
    else storage.setItem(PREFIX + name, text);
    return true;
  });
  return isWritten ?? false;
}

/** The strings of a JSON array or object, with their keys. Text that is neither has none. */
export function stringsIn(json: string | undefined): [key: string, text: string][] {
  try {
    const entries = Object.entries(JSON.parse(json ?? "[]") as object);
    return entries.filter((entry): entry is [string, string] => typeof entry[1] === "string");
  } catch {
    return [];
  }
}

/** The text that this tab stored under a name before a reload. */
export function recallInTab(name: string): string | undefined {
  return read("sessionStorage", name);
}

/** Stores text for this tab to find after a reload. If it cannot, no older text is left there. */
export function rememberInTab(name: string, text: string | undefined): void {
  if (!write("sessionStorage", name, text)) write("sessionStorage", name, undefined);
}

/** What the lasting store has refused. The tab's own store has a copy, if it has room. */
const refused = new Map(stringsIn(recallInTab("refused")));
let onRisk: ((isAtRisk: boolean) => void) | undefined;

/** The text stored under a name. */
export function recall(name: string): string | undefined {
  return refused.get(name) ?? read("localStorage", name);
}

/** Stores text, or with `undefined` removes it. */
export function remember(name: string, text: string | undefined): void {
  refused.delete(name);
  if (write("localStorage", name, text)) {
    // There may be room again for what was refused before.
    for (const [other, held] of refused) {
      if (write("localStorage", other, held)) refused.delete(other);
    }
  } else if (text !== undefined) {
    refused.set(name, text);
  }
  const copy = refused.size > 0 ? JSON.stringify(Object.fromEntries(refused)) : undefined;
  rememberInTab("refused", copy);
  onRisk?.(isWorkAtRisk());
}

/** The rest of each stored name that starts with `start`. */
export function namesAfter(start: string): string[] {
  const keys = using("localStorage", (storage) => Object.keys(storage)) ?? [];
  const stored = keys
    .filter((key) => key.startsWith(PREFIX))
    .map((key) => key.slice(PREFIX.length));
  return [...new Set([...stored, ...refused.keys()])]
    .filter((name) => name.startsWith(start))
    .map((name) => name.slice(start.length));
}

/** Whether closing the page would lose a program or an answer. */
export function isWorkAtRisk(): boolean {
  return [...refused.keys()].some((name) => WORK.test(name));
}

/** Tells a listener whether work is at risk: now, and after each write. */
export function watchRisk(listener: (isAtRisk: boolean) => void): void {
  onRisk = listener;
  listener(isWorkAtRisk());
}

/** Calls a listener with the name of anything that another tab stores. */
export function watchOtherTabs(listener: (name: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (!IS_EMBEDDED && key?.startsWith(PREFIX)) listener(key.slice(PREFIX.length));
  });
}
