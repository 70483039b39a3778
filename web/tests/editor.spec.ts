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
    ["up n = if n == 0 then 0 else 1 + up (n - 1)\nmain = up 99999", "value", "can go much deeper"],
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
