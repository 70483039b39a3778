// What stands beside the editor: the program's problems, its types and its value, kept current.

import { scope } from "./display";
import { announce, button, columns, element, fill, part } from "./dom";
import type { Editor } from "./editor";
import { debounced, Engine, messageOf } from "./engine";
import type { Analysis, Definition, Diagnostic } from "./protocol";
import { sentence, unbroken, written } from "./text";

const PROBLEMS_SHOWN = 20;

/** Checks the program after each edit, and runs it if it is well typed. */
export class Results {
  /** Programs run in a worker of their own, so that an endless one does not hold up checking. */
  private readonly runner = new Engine();
  /** Counts the runs, so that the result of an outdated one can be ignored. */
  private runs = 0;
  private readonly check = debounced(150, async () => {
    const program = this.editor.text;
    const analysis = await this.checker.ask("analyse", scope(program)).catch(messageOf);
    if (program === this.editor.text) this.show(program, analysis);
  });

  constructor(
    private readonly editor: Editor,
    private readonly checker: Engine,
    private readonly onChecked: (definitions: Definition[]) => void,
    private readonly watch: (name: string) => void,
  ) {}

  /** Says that the program has changed. */
  update(): void {
    part("results").ariaBusy = "true";
    this.check();
  }

  private show(program: string, analysis: Analysis | string): void {
    const { diagnostics, definitions } =
      typeof analysis === "string" ? { diagnostics: [], definitions: [] } : analysis;
    const hidden = diagnostics.length - PROBLEMS_SHOWN;
    this.editor.underline(diagnostics);
    fill(
      part("problems"),
      typeof analysis === "string" && element("li", "problem error", analysis),
      diagnostics.slice(0, PROBLEMS_SHOWN).map((diagnostic) => this.problem(diagnostic, program)),
      hidden > 0 && element("li", "quiet", `… and ${String(hidden)} more`),
    );
    fill(
      part("types"),
      definitions.map((definition) => this.definition(definition)),
      definitions.length === 0 && element("li", "quiet", "No definitions."),
    );
    part("results").ariaBusy = "false";
    this.onChecked(definitions);

    this.runs += 1;
    this.runner.stop();
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (typeof analysis === "string" || errors.length > 0) {
      fill(part("value"), element("p", "quiet", "Only a well-typed program is run."));
      this.announce(typeof analysis === "string" ? analysis : this.summary(errors));
    } else {
      void this.run(program);
    }
  }

  private summary([first, ...rest]: Diagnostic[]): string {
    if (!first) return "";
    const more = rest.length > 0 ? ` And ${String(rest.length)} more.` : "";
    const line = String(this.editor.lineAt(first.span.start));
    return `Error on line ${line}: ${first.message}.${more}`;
  }

  /** Tells a screen reader of a result, unless the user is looking at another tab. */
  private announce(text: string): void {
    if (!part("program").hidden) announce(text);
  }

  private problem(
    { severity, span, message, help, fixes }: Diagnostic,
    program: string,
  ): HTMLElement {
    const where = `${severity}, line ${String(this.editor.lineAt(span.start))}`;
    const place = button("place", where, () => this.editor.goTo(span));
    const offers = fixes.map((fix) =>
      button("fix", element("span", "", "Fix: ", sentence(fix.title)), () => {
        this.editor.apply(fix, program);
      }),
    );
    const advice = help && element("p", "help", sentence(help));
    return element(
      "li",
      `problem ${severity}`,
      place,
      element("p", "", sentence(message)),
      advice,
      offers,
    );
  }

  private definition({ name, type, span }: Definition): HTMLElement {
    const goThere = button("name", name, () => {
      this.editor.goTo(span);
    });
    const typed =
      type === null
        ? element("span", "quiet", " has no type yet")
        : element("span", "face-type", unbroken(` :: ${type}`));
    const watch = () => {
      this.watch(name);
    };
    return element(
      "li",
      "",
      element("code", "", goThere, typed),
      button("small", "Watch", watch, `Watch inference of ${name}`),
    );
  }

  private async run(program: string): Promise<void> {
    const value = part("value");
    const number = this.runs;
    const stop = button("small", "Stop", () => {
      this.runner.stop();
    });
    const again = button("small", "Run again", () => void this.run(program));
    const slow = window.setTimeout(() => {
      if (number === this.runs) fill(value, element("p", "running", "Running… ", stop));
    }, 250);
    const request = { ...scope(program), width: columns(value) };
    const shown = await this.runner.ask("run", request).then(
      (output) => output.map(written),
      (error: unknown) => [element("p", "running", `${messageOf(error)} `, again)],
    );
    clearTimeout(slow);
    const hadFocus = document.activeElement === stop;
    if (number !== this.runs) return;
    fill(value, shown);
    this.announce(`Value: ${value.textContent}`);
    if (hadFocus) again.focus();
  }
}
