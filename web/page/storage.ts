// What the page keeps in the browser. Later versions must go on reading these keys.

const PREFIX = "minhs:1:";
const PROGRAM = `${PREFIX}program:`;

/** `localStorage` lasts, and `sessionStorage` is one tab's. A browser may refuse either. */
type Area = "localStorage" | "sessionStorage";

/** The text stored under a name. */
export function recall(name: string, area: Area = "localStorage"): string | undefined {
  try {
    return window[area].getItem(PREFIX + name) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Stores text, or with `undefined` removes it. Says whether that worked. */
export function remember(
  name: string,
  text: string | undefined,
  area: Area = "localStorage",
): boolean {
  try {
    if (text === undefined) window[area].removeItem(PREFIX + name);
    else window[area].setItem(PREFIX + name, text);
    return true;
  } catch {
    return false;
  }
}

/**
 * A program that the user has edited. Its id starts with the time of the first edit, in
 * milliseconds.
 */
export interface Saved {
  id: string;
  text: string;
}

/** Every saved program, newest first. */
export function savedPrograms(): Saved[] {
  try {
    const ids = Object.keys(localStorage).flatMap((key) =>
      key.startsWith(PROGRAM) ? key.slice(PROGRAM.length) : [],
    );
    return ids
      .sort((a, b) => b.localeCompare(a))
      .map((id) => ({ id, text: recall(`program:${id}`) ?? "" }));
  } catch {
    return [];
  }
}

/** The program in this tab's editor. One from a link or an example has no id until it is edited. */
export class Draft {
  constructor(
    public text: string,
    public id?: string,
  ) {}

  /** What this tab had before a reload, or else the program that was edited last. */
  static restored(): Draft | undefined {
    const text = recall("text", "sessionStorage");
    const id = recall("id", "sessionStorage");
    return text === undefined ? Draft.editedLast() : new Draft(text, id);
  }

  /** The saved program that was edited last, in any tab. */
  static editedLast(): Draft | undefined {
    const saved = savedPrograms();
    const last = saved.find((it) => it.id === recall("last")) ?? saved[0];
    return last && new Draft(last.text, last.id);
  }

  /** Makes this the program that the tab opens after a reload. */
  keepForReload(): void {
    if (!remember("text", this.text, "sessionStorage"))
      remember("text", undefined, "sessionStorage");
    remember("id", this.id, "sessionStorage");
  }

  /**
   * Saves an edit, and says whether that worked. If another tab has changed the program, this
   * becomes a copy.
   */
  save(text: string): boolean {
    const isOurs = this.id !== undefined && recall(`program:${this.id}`) === this.text;
    const id =
      (isOurs ? this.id : undefined) ??
      `${String(Date.now())}-${Math.random().toString(36).slice(2, 8)}`;
    const isSaved = remember(`program:${id}`, text.trim() === "" ? undefined : text);
    this.text = text;
    this.id = id;
    remember("last", id);
    this.keepForReload();
    return isSaved;
  }
}
