// The Program tab: the editor with its name, results and REPL.

import { byId, fill, onClick, part } from "./dom";
import { Draft, savedPrograms } from "./drafts";
import { Editor } from "./editor";
import { Engine } from "./engine";
import { WELCOME } from "./examples";
import { chooseFiles, download } from "./files";
import { IS_EMBEDDED, leaveLink } from "./link";
import type { Definition } from "./protocol";
import { Repl } from "./repl";
import { Results } from "./results";
import { isWorkAtRisk } from "./storage";

/** Holds one program at a time, and saves each edit of it. */
export class ProgramTab {
  /** The program in the editor. */
  draft = Draft.restored() ?? new Draft(WELCOME);
  readonly repl: Repl;
  readonly results: Results;
  private readonly editor: Editor;
  private readonly name = byId("name", HTMLInputElement);

  /** `onChecked` is given the definitions after each check, and `watch` a name to infer. */
  constructor(onChecked: (definitions: Definition[]) => void, watch: (name: string) => void) {
    const checker = new Engine();
    this.editor = new Editor(part("editor"), checker, (edit) => {
      this.draft.save(this.text, edit);
      this.changed();
      this.results.update();
    });
    this.results = new Results(this.editor, checker, onChecked, watch);
    this.repl = new Repl(() => this.text, checker);

    this.name.addEventListener("input", () => {
      this.draft.rename(this.name.value.trim());
      this.changed();
    });
    onClick("open-file", chooseFiles);
    onClick("download", () => {
      const name = this.draft.name || this.name.placeholder;
      download({ name: /\.m?hs$/i.test(name) ? name : `${name}.mhs`, text: this.text });
    });
    onClick("go-back", () => {
      leaveLink();
      this.open(Draft.editedLast() ?? new Draft(WELCOME));
    });
  }

  /** The text in the editor. */
  get text(): string {
    return this.editor.text;
  }

  /** Puts a program in the editor. The one that was there stays saved. */
  open(draft: Draft): void {
    this.draft = draft;
    this.editor.open(draft.text);
    this.name.value = draft.name;
    draft.keepForReload();

    const fate = isWorkAtRisk() || IS_EMBEDDED ? "kept only while this page is open" : "saved";
    fill(part("earlier"), `What you wrote earlier is ${fate}.`);
    part("visiting").hidden = draft.id !== undefined || savedPrograms().length === 0;
    this.results.update();
  }

  private changed(): void {
    part("visiting").hidden = true;
    leaveLink();
  }
}
