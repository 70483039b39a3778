// The page as a user meets it. Any test fails if the page throws, complains or reaches for the
// network.

import { readFile } from "node:fs/promises";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

/** The built page. */
export const ADDRESS = new URL("../dist/index.html", import.meta.url).href;

/** The address of the page with a link in it. */
export function linkTo(parts: Record<string, string>): string {
  const fields = Object.entries(parts).map(([key, it]) => `${key}=${encodeURIComponent(it)}`);
  return `${ADDRESS}#${fields.join("&")}`;
}

/** One tab with the page in it. */
export class Playground {
  constructor(readonly page: Page) {}

  /**
   * Loads the page afresh, with a program if one is given, and waits until that has been checked.
   */
  async open(code?: string, options: Record<string, string> = {}): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(code === undefined ? ADDRESS : linkTo({ ...options, code }));
    await expect(this.part("results")).toHaveAttribute("aria-busy", "false");
  }

  /** Opens a view of a question. */
  async watch(view: string, question: string, code = "", flags = ""): Promise<void> {
    await this.open(code, { view, flags, question });
    await expect(this.part("stage")).toHaveAttribute("aria-busy", "false");
  }

  /** Loads the page afresh from a link with just these parts. */
  async follow(parts: Record<string, string>): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(linkTo(parts));
    await this.settled();
  }

  /** Waits until every check, view and mark is done. */
  async settled(): Promise<void> {
    await expect(this.page.locator("[aria-busy=true]")).toHaveCount(0);
  }

  /** Waits until a lesson is on the screen, with its marks and its view. */
  async lessonShown(): Promise<void> {
    await expect(this.part("lessons")).toBeVisible();
    await this.settled();
  }

  /** The element with an id. */
  part(id: string): Locator {
    return this.page.locator(`#${id}`);
  }

  /** The button with a name. */
  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The lines in the editor. */
  get lines(): Locator {
    return this.page.locator("#editor .cm-line");
  }

  /** Replaces the text in the editor. */
  async write(text: string): Promise<void> {
    await this.page.getByRole("textbox", { name: "Program" }).click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Enters a line at the REPL, and waits for the transcript to end as expected. */
  async enter(line: string, ending?: string | RegExp): Promise<void> {
    await this.part("entry").fill(line);
    await this.part("entry").press("Enter");
    if (ending)
      await expect(this.page.locator("#transcript > :last-child:not(.entered)")).toContainText(
        ending,
      );
  }

  /** Presses a key some times. */
  async press(key: string, times = 1): Promise<void> {
    for (let time = 0; time < times; time += 1) await this.page.keyboard.press(key);
  }

  /** Chooses files in the dialog that the editor's Open button brings up. */
  async choose(files: Record<string, string | Buffer>): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Open…").click();
    const payloads = Object.entries(files).map(([name, bytes]) => {
      return { name, mimeType: "text/plain", buffer: Buffer.from(bytes) };
    });
    await (await chooser).setFiles(payloads);
  }

  /** The file that a button downloads. */
  async downloaded(name: string): Promise<{ name: string; text: string }> {
    const waiting = this.page.waitForEvent("download");
    await this.button(name).click();
    const file = await waiting;
    return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
  }

  /** The first line of each program in the Saved menu. */
  async saved(): Promise<string[]> {
    await this.button("Saved").click();
    const lines = await this.page.locator(".saved code").allTextContents();
    await this.press("Escape");
    return lines;
  }

  /** What a button puts on the clipboard. */
  async copied(name: string): Promise<string> {
    await this.button(name).click();
    await expect(this.part("notice")).toContainText("copied");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}

/** A test that has the page. */
export const test = base.extend<{ minhs: Playground }>({
  minhs: async ({ page }, use) => {
    const complaints: string[] = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()),
    );
    await use(new Playground(page));
    expect(complaints).toEqual([]);
  },
});
