// The programs that the user has written, and the one that is in the editor.

import { namesAfter, recall, recallInTab, remember, rememberInTab } from "./storage";

/** Deleting this many characters is drastic, however long the program is. */
const DRASTIC = 200;
/** Deleting fewer than this never is. */
const TRIFLING = 5;

/** A program that the user has edited. */
export interface Saved {
  /** It starts with the time of the first edit, in milliseconds. */
  id: string;
  /** Empty, unless the program came from a file or the user has named it. */
  name: string;
  text: string;
}

/** How many characters an edit took out and put in. */
export interface Edit {
  deleted: number;
  inserted: number;
}

/** Every saved program, newest first. */
export function savedPrograms(): Saved[] {
  return namesAfter("program:")
    .sort((a, b) => b.localeCompare(a))
    .map((id) => ({ id, name: recall(`name:${id}`) ?? "", text: recall(`program:${id}`) ?? "" }));
}

/** Removes a saved program. */
export function deleteProgram(id: string): void {
  remember(`program:${id}`, undefined);
  remember(`name:${id}`, undefined);
}

function store({ id, name, text }: Saved): void {
  if (text.trim() === "") {
    deleteProgram(id);
  } else {
    remember(`program:${id}`, text);
    remember(`name:${id}`, name || undefined);
  }
}

/**
 * The program in this tab's editor. One from a link, a file or an example has no id until edited.
 */
export class Draft {
  /** The text before the latest run of deletions, and how much of it they have taken. */
  private deleting: { from: string; count: number; isKept: boolean } | undefined;

  constructor(
    public text: string,
    public name = "",
    public id?: string,
  ) {}

  /** What this tab had before a reload, or else the program that was edited last. */
  static restored(): Draft | undefined {
    const text = recallInTab("text");
    if (text === undefined) return Draft.editedLast();
    return new Draft(text, recallInTab("name"), recallInTab("id"));
  }

  /** The saved program that was edited last, in any tab. */
  static editedLast(): Draft | undefined {
    const saved = savedPrograms();
    const last = saved.find((it) => it.id === recall("last")) ?? saved[0];
    return last && new Draft(last.text, last.name, last.id);
  }

  /** Makes this the program that the tab opens after a reload. */
  keepForReload(): void {
    rememberInTab("text", this.text);
    rememberInTab("name", this.name);
    rememberInTab("id", this.id);
  }

  /** Gives the program a name. */
  rename(name: string): void {
    this.name = name;
    this.save(this.text, { deleted: 0, inserted: 0 });
  }

  /**
   * Saves the text after an edit. It becomes a new program, and the old one stays saved, if another
   * tab has changed the old one or if much of it has just been deleted.
   */
  save(text: string, edit: Edit): void {
    let id = this.id;
    if (id !== undefined && recall(`program:${id}`) !== this.text) id = undefined;

    const endangered = this.endangeredBy(edit);
    if (id !== undefined && endangered !== undefined) {
      store({ id, name: this.name, text: endangered });
      id = undefined;
    }

    // Undoing a drastic edit leads back to the old program, rather than to a copy of it.
    id ??= savedPrograms().find((it) => it.text === text && it.name === this.name)?.id;
    id ??= `${String(Date.now())}-${Math.random().toString(36).slice(2, 8)}`;
    store({ id, name: this.name, text });
    remember("last", id);
    this.text = text;
    this.id = id;
    this.keepForReload();
  }

  /** The text to keep, if this edit and the deletions just before it add up to a drastic one. */
  private endangeredBy({ deleted, inserted }: Edit): string | undefined {
    const run = this.deleting ?? { from: this.text, count: 0, isKept: false };
    this.deleting = deleted > 0 && inserted === 0 ? run : undefined;
    run.count += deleted;
    const isDrastic = run.count >= Math.min(DRASTIC, Math.max(TRIFLING, run.from.length / 2));
    if (!isDrastic || run.isKept) return undefined;
    run.isKept = true;
    return run.from;
  }
}
