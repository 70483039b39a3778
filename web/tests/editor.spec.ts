import { expect, test } from "./support";

test("the first screen has a working example, in colour", async ({ minhs, page }) => {
  await minhs.open();
  await expect(minhs.part("types")).toContainText("twice :: forall a. (a -> a) -> a -> a");
  await expect(minhs.part("value")).toHaveText("[4, 4, 12, 16, 20]");
  await expect(page.locator(".cm-line .token-keyword")).toHaveText("where");
});

test("types, errors and the value follow the text", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.write('mood = "é😀"\nmain = (length mood, not 3)');
  await expect(page.locator(".cm-lintRange-error")).toHaveText("3");
  await expect(minhs.part("types")).toContainText("mood :: String");
  await expect(minhs.part("value")).toHaveText("Only a well-typed program is run.");
  await minhs.write("main = (6 * 7, not True)");
  await expect(minhs.part("value")).toHaveText("(42, False)");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("a fix is made at a click, and can be undone", async ({ minhs }) => {
  await minhs.open("-- ∀😀\nmain = lenght [1, 2]");
  await minhs
    .button(/^Fix: /)
    .first()
    .click();
  await expect(minhs.lines).toHaveText(["-- ∀😀", "main = length [1, 2]"]);
  await expect(minhs.part("value")).toHaveText("2");
  await minhs.press("ControlOrMeta+z");
  await expect(minhs.lines.last()).toHaveText("main = lenght [1, 2]");
});

test("a name shows its scheme and its instance, to the pointer and to the keyboard", async ({
  minhs,
  page,
}) => {
  await minhs.open("fst (1, True)");
  await minhs.lines.hover({ position: { x: 18, y: 10 } });
  await expect(page.locator(".hover")).toContainText(
    /forall a b\. a \* b -> a.*Int \* Bool -> Int/,
  );
  await minhs.write("not True");
  await expect(minhs.part("value")).toHaveText("False");
  await minhs.press("ControlOrMeta+i");
  await expect(page.locator(".hover")).toContainText("True :: Bool");
});

test("names are completed, with their types", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.write("quintuple n = 5 * n\nmain = ");
  await page.keyboard.type("quin");
  await expect(page.getByRole("option").first()).toHaveText("quintupleInt -> Int");
  await page.getByRole("option").first().click();
  await expect(minhs.lines.last()).toHaveText("main = quintuple");
  await page.keyboard.type(" . nega");
  await expect(page.getByRole("option").first()).toContainText("negate");
  // The list takes no key in its first moments.
  await page.waitForTimeout(200);
  await minhs.press("Tab");
  await expect(minhs.lines.last()).toHaveText("main = quintuple . negate");
});

test("Tab indents, and leaves the editor after Esc", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.write("a = 1");
  await minhs.press("Tab", 2);
  await minhs.press("Shift+Tab");
  expect(await minhs.lines.textContent()).toBe("  a = 1");
  await minhs.press("ControlOrMeta+a");
  await minhs.press("Escape");
  await minhs.press("Tab");
  await expect(page.getByRole("separator", { name: "Width of the editor" })).toBeFocused();
});

test("lines are commented out and back", async ({ minhs }) => {
  await minhs.open("");
  await minhs.write("a = 1\nb = 2");
  await minhs.press("ControlOrMeta+a");
  await minhs.press("ControlOrMeta+/");
  await expect(minhs.lines).toHaveText(["-- a = 1", "-- b = 2"]);
  await minhs.press("ControlOrMeta+/");
  await expect(minhs.lines).toHaveText(["a = 1", "b = 2"]);
});

test("brackets are matched, but not those in a literal", async ({ minhs, page }) => {
  await minhs.open("a = (']', \"[\", [1])");
  await expect(page.locator(".token-text")).toHaveCount(2);
  await minhs.lines.click();
  await minhs.press("End");
  await expect(page.locator(".matching")).toHaveText(["(", ")"]);
});

test("panes resize by pointer and by key, and stay so", async ({ minhs, page }) => {
  await minhs.open();
  const size = async (id: string) =>
    (await minhs.part(id).boundingBox()) ?? { width: 0, height: 0 };
  await page.getByRole("separator", { name: "Width of the editor" }).hover();
  await page.mouse.down();
  await page.mouse.move(400, 300);
  await page.mouse.up();
  const { height } = await size("repl");
  await page.getByRole("separator", { name: "Height of the REPL" }).press("ArrowUp");
  await page.reload();
  expect(Math.abs((await size("editing")).width - 385)).toBeLessThan(15);
  expect((await size("repl")).height).toBeGreaterThan(height + 20);
});

test("help has the keys, the syntax and the licences", async ({ minhs, page }) => {
  await minhs.open();
  await minhs.button("Help").click();
  await expect(minhs.part("help").getByRole("heading")).toHaveText(["Keys", "Syntax"]);
  await page.getByText("Licences of").click();
  for (const name of ["chumsky", "logos", "@codemirror/view", "markdown-it", "Apache License"]) {
    await expect(minhs.part("licences")).toContainText(name);
  }

  const program = await minhs.part("help-text").locator("pre").textContent();
  await minhs.open(program ?? "");
  await expect(minhs.part("value")).toHaveText("[(1, 1), (3, 9), (5, 25)]");
});

test("an endless program leaves the page usable, and can be stopped", async ({ minhs }) => {
  await minhs.open("spin n = spin n\nmain = spin 0 + 1");
  await expect(minhs.part("value")).toContainText("Running");
  await minhs.enter(":type spin", "forall a b. a -> b");
  await minhs.button("Stop").click();
  await expect(minhs.part("value")).toContainText("Stopped.");
  await minhs.button("Run again").click();
  await expect(minhs.part("value")).toContainText("Running");
  await minhs.write("main = 1 + 1");
  await expect(minhs.part("value")).toHaveText("2");
});

test("what is too deep or too large is reported, and the next run works", async ({ minhs }) => {
  const rows = [
    ["count n = 1 + count n\nmain = count 0", "value", "too deep in `count`"],
    [`main = ${"(".repeat(20_000)}1${")".repeat(20_000)}`, "problems", "too deep"],
    ["grow xs = grow (1 : xs)\nmain = grow [] + 1", "value", "memory"],
  ] as const;
  await minhs.open("");
  for (const [program, place, report] of rows) {
    await minhs.write(program);
    await expect(minhs.part(place)).toContainText(report);
    await minhs.write("count n = if n == 0 then 0 else 1 + count (n - 1)\nmain = count 1000");
    await expect(minhs.part("value")).toHaveText("1000");
  }
});

test("whatever a program or a link holds stays text", async ({ minhs, page }) => {
  const markup = "<img src=x onerror=alert(1)></script><b>";
  await minhs.open(`-- | ${markup}\ntag = "${markup}"\nmain = tag`, {
    view: markup,
    question: markup,
  });
  await expect(minhs.part("value")).toHaveText(markup);
  await minhs.enter(":info tag", markup);
  await minhs.enter(`not "${markup}"`, markup);
  await expect(page.locator("main img:not(.cm-widgetBuffer), main b")).toHaveCount(0);
  for (const view of ["inference", "constraints", "derivation", "evaluation"]) {
    await minhs.watch(view, `id "${markup}"`);
    await minhs.press("End");
    await expect(minhs.part("stage")).toContainText(markup);
    await expect(page.locator("#stage img, #stage b")).toHaveCount(0);
  }
});
