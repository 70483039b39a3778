// The REPL under the editor.

import { scope } from "./display";
import { byId, columns, element, fill, fitHeight, part } from "./dom";
import { Engine, Failure, messageOf } from "./engine";
import type { Entry } from "./protocol";
import { recall, remember, stringsIn } from "./storage";
import { written } from "./text";

const HISTORY_KEPT = 200;
const ELEMENTS_KEPT = 1000;
/** Matches text that ends in a name, but not in a command such as `:type`. */
const ENDS_IN_NAME = /(?<![:\p{L}])\p{L}[\p{L}\p{N}_']*$/u;

function storedHistory(): string[] {
  return stringsIn(recall("history")).map(([, entry]) => entry);
}

/** Takes entries, and shows what each does. */
export class Repl {
  private readonly engine = new Engine();
  private readonly input = byId("entry", HTMLTextAreaElement);
  private readonly transcript = part("transcript");
  /** The entries so far. A stopped worker forgets them, so they are replayed to the next one. */
  private readonly entries: Entry[] = [];
  private needsReplay = false;
  /** The lines of an entry that is not finished. */
  private unfinished: string[] = [];
  private queue = Promise.resolve();
  /**
   * While the arrow keys browse the history: its entries, then the text that was being typed, and
   * the index of the one shown.
   */
  private browsing: { entries: string[]; index: number } | undefined;

  constructor(
    private readonly program: () => string,
    private readonly checker: Engine,
  ) {
    this.input.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
      fitHeight(this.input);
    });
    this.input.addEventListener("input", () => {
      this.browsing = undefined;
      fitHeight(this.input);
    });
    part("stop-entry").addEventListener("click", () => {
      this.engine.stop();
      this.input.focus();
    });
  }

  /** Enters a line as if it had been typed, after any that are still being answered. */
  submit(line: string): void {
    if (line.trim() !== "") {
      const earlier = storedHistory().filter((entry) => entry !== line);
      remember("history", JSON.stringify([...earlier, line].slice(-HISTORY_KEPT)));
    }
    this.queue = this.queue.then(() => this.enter(line));
  }

  /** Handles a key, and says whether it means anything here. */
  private press({ key, shiftKey, altKey, ctrlKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.input;
    const before = value.slice(0, selectionStart);
    if (key === "Enter" && !shiftKey && !altKey) {
      this.input.value = "";
      this.browsing = undefined;
      this.submit(value);
    } else if (key === "Escape" || (key === "c" && ctrlKey && selectionStart === selectionEnd)) {
      this.engine.stop();
      this.prompt([]);
      if (ctrlKey) this.input.value = "";
    } else if (key === "Tab" && !shiftKey && ENDS_IN_NAME.test(before)) {
      void this.complete();
    } else if (key === "ArrowUp" && !before.includes("\n")) {
      this.browse(-1);
    } else if (key === "ArrowDown" && !value.slice(selectionEnd).includes("\n")) {
      this.browse(1);
    } else {
      return false;
    }
    return true;
  }

  /** Completes the word before the cursor, as far as all the names that start with it agree. */
  private async complete(): Promise<void> {
    const { value, selectionStart } = this.input;
    const [word = ""] = /[\p{L}\p{N}_']+$/u.exec(value.slice(0, selectionStart)) ?? [];
    const program = `${this.program()}\n${word}`;
    const cursor = { start: program.length, end: program.length };
    const found = await this.checker
      .ask("complete", { ...scope(program), ...cursor })
      .catch(() => null);
    const names = (found?.options ?? [])
      .map(({ name }) => name)
      .filter((name) => name.startsWith(word));
    let shared = names[0] ?? word;
    while (!names.every((name) => name.startsWith(shared))) shared = shared.slice(0, -1);
    if (value !== this.input.value) return;
    this.input.setRangeText(shared.slice(word.length), selectionStart, selectionStart, "end");
    if (shared === word && names.length > 1)
      this.show(written({ kind: "note", text: names.sort().join("  ") }));
  }

  private browse(by: number): void {
    const entries = this.browsing?.entries ?? [...storedHistory(), this.input.value];
    const last = entries.length - 1;
    const index = Math.min(Math.max((this.browsing?.index ?? last) + by, 0), last);
    this.browsing = { entries, index };
    this.input.value = entries[index] ?? "";
  }

  private prompt(unfinished: string[]): void {
    this.unfinished = unfinished;
    fill(part("prompt"), unfinished.length > 0 ? "     |" : "minhs>");
  }

  private show(...elements: HTMLElement[]): void {
    this.transcript.append(...elements);
    while (this.transcript.childElementCount > ELEMENTS_KEPT)
      this.transcript.firstElementChild?.remove();
    this.transcript.scrollTop = this.transcript.scrollHeight;
  }

  private async attempt(text: string) {
    const earlier = this.needsReplay ? this.entries : [];
    // If this attempt fails or is stopped, the worker is replaced and will need a replay.
    this.needsReplay = true;
    await Promise.all(earlier.map((entry) => this.engine.ask("replay", entry)));
    const request = { ...scope(this.program()), text, width: columns(this.transcript) };
    const answer = await this.engine.ask("enter", request);
    this.needsReplay = false;
    return answer;
  }

  private async enter(line: string): Promise<void> {
    const lines = [...this.unfinished, line];
    const prompt = element("span", "prompt", `${part("prompt").textContent} `);
    this.show(element("pre", "entered", prompt, line.replaceAll("\n", "\n       ")));
    const slow = window.setTimeout(() => (part("stop-entry").hidden = false), 250);
    try {
      const { output, entry } = await this.attempt(lines.join("\n"));
      if (entry) this.entries.push(entry);
      this.prompt(entry ? [] : lines);
      this.show(...output.map(written));
    } catch (error) {
      const kind = error instanceof Failure && error.reason === "stopped" ? "note" : "refusal";
      this.prompt([]);
      this.show(written({ kind, text: `${messageOf(error)} Earlier definitions still stand.` }));
    }
    clearTimeout(slow);
    part("stop-entry").hidden = true;
  }
}
