import { ADDRESS, expect, test } from "./support";

test("an unknown changes everywhere at once, and changes back", async ({ minhs, page }) => {
  const [context, substitution] = [page.locator(".context li"), page.locator(".substitution li")];
  const types = page.locator(".row:visible > .face-type");
  await minhs.watch("inference", "\\f x -> f (f x)");
  await minhs.press("ArrowRight", 8);
  await expect(page.locator(".says")).toContainText("Unify ?1 ~ ?2 -> ?3");
  expect((await page.locator(".in-hand").allTextContents()).join("")).toBe("f x");
  await minhs.press("ArrowRight");
  await expect(context).toHaveText(["f :: ?2 -> ?3", "x :: ?2"]);
  await expect(substitution).toHaveText("?1 := ?2 -> ?3");
  await expect(types).toHaveText(["", "", ":: ?2 -> ?3", "", ":: ?2 -> ?3", ":: ?2"]);
  await minhs.press("ArrowLeft");
  await expect(context).toHaveText(["f :: ?1", "x :: ?2"]);
  await expect(types).toHaveText(["", "", ":: ?1", "", ":: ?1", ":: ?2"]);
  await minhs.press("End");
  await expect(page.locator(".conclusion")).toContainText("forall a. (a -> a) -> a -> a");
});

test("a folded subtree is hidden, and stepped over", async ({ minhs, page }) => {
  await minhs.watch("inference", "(not (not True), 1)");
  await minhs.press("ArrowRight", 2);
  await minhs.button("Fold or unfold App").click();
  await minhs.press("ArrowRight");
  await expect(page.locator(".says")).toContainText("Unify Bool -> Bool");
  await expect(page.locator(".row:visible .face-rule")).toHaveText(["Pair", "App"]);
});

test("a failure stops on the clash, with the origin of each type", async ({ minhs, page }) => {
  const rows = [
    ["\\i -> (i 1, i True)", ["Int comes from i 1", "Bool comes from True"]],
    ["\\x y -> ([x, y], y + 1, not x)", ["Bool comes from not", "Int comes from y + 1"]],
    ["not (3 'c')", ["Int comes from 3", "Char -> ?1 comes from 3 'c'"]],
    ["(lambda (x) (if 1 x x))", ["Bool comes from (if 1 x x)", "Int comes from 1"]],
  ] as const;
  for (const [question, origins] of rows) {
    await minhs.watch("inference", question);
    await minhs.press("End");
    await expect(page.locator(".origin")).toHaveText(origins);
    await expect(page.locator(".source .origin-0").first()).toBeVisible();
    await expect(page.locator(".source .origin-1").first()).toBeVisible();
  }
});

test("a definition can be watched in a program that has errors", async ({ minhs, page }) => {
  await minhs.open("length xs = (\nsize = 'é'\nwrong = not size");
  await minhs.button("Watch inference of wrong").click();
  await expect(page.locator(".source")).toHaveText("wrong = not size");
  await minhs.press("End");
  await expect(page.locator(".says")).toContainText("Bool is not Char");
  await minhs.part("question").fill("length [1]");
  await expect(minhs.part("stage")).toContainText(
    "The program has an error, so `length` cannot be used here yet.",
  );
});

test("the sound definitions work beside an error", async ({ minhs, page }) => {
  await minhs.open("double n = 2 * n\nwrong = not 1\nuser = wrong");
  await minhs.enter("double 21", "42 :: Int");
  await minhs.enter("user");
  await expect(minhs.part("transcript")).toContainText("keeps the program's `user` from being");
  await minhs.button("Evaluation").click();
  await minhs.part("question").fill("double 4");
  await expect(page.locator(".face-redex").first()).toHaveText("double 4");
});

test("an ill-typed term is said to have no derivation", async ({ minhs }) => {
  await minhs.watch("derivation", "\\x -> x x");
  await expect(minhs.part("caveat")).toContainText("There is no derivation");
  await minhs.part("question").fill("\\x -> x");
  await expect(minhs.part("caveat")).toBeHidden();
});

test("a machine's states have columns", async ({ minhs, page }) => {
  await minhs.watch("evaluation", "(\\x -> x + 1) 2", "", "--machine e");
  await expect(page.locator("#stage th")).toContainText(["stack", "environment"]);
  await minhs.press("PageDown", 5);
  await expect(page.locator("tr[aria-current] td").nth(2)).toHaveText("η₁");
  await expect(page.locator("tr[aria-current]").last()).toContainText("η₁ = (x = 2, •)");
});

test("a derivation is a tree that folds and pans, and has LaTeX", async ({ minhs, page }) => {
  await page.setViewportSize({ width: 1280, height: 500 });
  await minhs.watch("derivation", "let i = \\x -> x in (i 1, i True, i 'c', i ())");
  const [root, premise] = [
    page.locator(".judgement").last(),
    page.locator(".judgement:visible").first(),
  ];
  await expect(root).toContainText("Int * (Bool * (Char * ()))");
  expect((await premise.boundingBox())?.y).toBeLessThan((await root.boundingBox())?.y ?? 0);
  await minhs.press("+", 4);
  const before = (await root.boundingBox())?.x ?? 0;
  await page.locator(".canvas").hover({ position: { x: 400, y: 10 } });
  await page.mouse.down();
  await page.mouse.move(200, 250);
  await page.mouse.up();
  expect((await root.boundingBox())?.x).toBeLessThan(before - 100);
  await minhs.button("Let").press("Enter");
  await expect(page.locator(".judgement:visible")).toHaveCount(1);
  expect(await minhs.copied("Copy LaTeX")).toMatch(/^\\documentclass.*bussproofs.*\\DisplayProof/s);
});

test("a large derivation opens folded to fit, and unfolds", async ({ minhs, page }) => {
  await minhs.open();
  await minhs.button("Watch inference of mergeSort").click();
  await minhs.button("Derivation").click();
  const [canvas, shown] = [page.locator(".canvas"), page.locator(".judgement:visible")];
  await expect(page.locator(".folded:visible").first()).toBeVisible();
  expect(await canvas.evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
  const before = await shown.count();
  await page.locator(".folded:visible").first().click();
  expect(await shown.count()).toBeGreaterThan(before);
});

test("a view keeps its step, and a clash with a signature marks the signature", async ({
  minhs,
  page,
}) => {
  await minhs.watch("inference", "g", "g :: Int -> Bool\ng n = n * 2");
  await minhs.press("End");
  await minhs.button("Constraints").click();
  await expect(minhs.part("stage")).toHaveAttribute("aria-busy", "false");
  await minhs.button("Inference").click();
  await expect(page.locator(".origin").first()).toHaveText("Bool comes from Int -> Bool");
  await expect(page.locator(".source")).toContainText("g :: Int -> Bool");
});

test("an example does not use the editor, and a link needs no program", async ({ minhs, page }) => {
  await minhs.open("not n = n + 1");
  await minhs.button("Examples").click();
  await minhs.button("The run is a proof").click();
  await expect(page.locator(".judgement").last()).toContainText("Bool -> Bool");
  await page.goto("about:blank");
  await page.goto(`${ADDRESS}#view=derivation&question=succ%201`);
  await expect(page.locator(".judgement").last()).toContainText("succ 1");
});

test("unification and evaluation step a row at a time", async ({ minhs, page }) => {
  const current = page.locator("tr[aria-current]");
  await minhs.watch("unification", "X -> Y = Int -> Bool");
  await expect(minhs.part("reading")).toContainText("read as: X -> Y ~ Int -> Bool");
  await minhs.press("ArrowRight");
  await expect(current).toContainText("[X := Int]");
  await expect(page.locator(".conclusion")).toBeHidden();
  await minhs.press("ArrowRight");
  await expect(page.locator(".conclusion")).toHaveText("mgu: [X := Int, Y := Bool]");

  await minhs.watch("evaluation", "1 + double 3", "double n = 2 * n");
  await expect(current.locator(".face-redex")).toHaveText("double 3");
  await minhs.press("ArrowRight");
  await expect(current).toContainText("1 + 2 * 3");
});

test("every example opens and draws", async ({ minhs, page }) => {
  await minhs.open();
  const items = page.locator("#examples section:not(:last-child) .item");
  expect(await items.count()).toBeGreaterThan(10);
  for (const item of await items.all()) {
    await minhs.button("Examples").click();
    await item.click();
    await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
    await expect(
      page.locator("#stage .drawn, #value .result, .fix").locator("visible=true").first(),
    ).toBeVisible();
  }
});

test("nothing is wider than a phone", async ({ minhs, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await minhs.open();
  for (const tab of await page.locator(".tab").all()) {
    await tab.press("Enter");
    await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
      360,
    );
  }
});
