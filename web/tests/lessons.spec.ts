import { readFileSync } from "node:fs";

import type { Locator } from "@playwright/test";

import { expect, Playground, test } from "./support";

/** A student's answer to each exercise of the tutorial, in order. */
const ANSWERS = [
  "Bool * [Int]",
  "a -> a * a",
  "(Int -> r) -> r",
  `Decompose  a ~ Int, Bool ~ b
Eliminate  Bool ~ b  with [a := Int]
Orient     b ~ Bool  with [a := Int]
Eliminate  [a := Int, b := Bool]`,
  `Decompose  [a] ~ b, a ~ Int
Orient     b ~ [a], a ~ Int
Eliminate  a ~ Int  with [b := [a]]
Eliminate  [b := [Int], a := Int]`,
  `Decompose  a ~ b, a ~ [b]
Eliminate  b ~ [b]  with [a := b]
no unifier`,
  "(b -> c) -> (a -> b) -> a -> c",
  "no type",
  `Lam  |- \\x -> not x :: Bool -> Bool
  App  x :: Bool |- not x :: Bool
    Var  x :: Bool |- not :: Bool -> Bool
    Var  x :: Bool |- x :: Bool`,
  `Lam  |- \\f -> f 1 :: (Int -> a) -> a
  App  f :: Int -> a |- f 1 :: a
    Var  f :: Int -> a |- f :: Int -> a
    Lit  f :: Int -> a |- 1 :: Int`,
  "[Int] * [Bool]",
  "no type",
  `G = i :: forall a. a -> a
Let  |- let i = \\x -> x in i 1 :: Int
  Gen  |- \\x -> x :: forall a. a -> a
    Lam  |- \\x -> x :: a -> a
      Var  x :: a |- x :: a
  App  G |- i 1 :: Int
    Inst  G |- i :: Int -> Int
      Var  G |- i :: forall a. a -> a
    Lit  G |- 1 :: Int`,
  `G = k :: forall a. a -> Int
Let  |- let k = \\x -> 0 in k True :: Int
  Gen  |- \\x -> 0 :: forall a. a -> Int
    Lam  |- \\x -> 0 :: a -> Int
      Lit  x :: a |- 0 :: Int
  App  G |- k True :: Int
    Inst  G |- k :: Bool -> Int
      Var  G |- k :: forall a. a -> Int
    Con  G |- True :: Bool`,
  `Plus   (\\x -> x * x) 3
Beta   3 * 3
Times  9`,
];

const SHEET = `# Week 7

Give the type.
:type double
\t?
Then *reduce* this.

:step double 2
`;

async function answer(exercise: Locator, text: string): Promise<void> {
  await exercise.getByRole("textbox").press("ControlOrMeta+a");
  await exercise.page().keyboard.insertText(text);
}

test("the tutorial can be worked through, and its progress is kept", async ({ minhs, page }) => {
  test.slow();
  const source = readFileSync(new URL("../../docs/tutorial.md", import.meta.url), "utf8");
  const titles = [...source.matchAll(/^##? (.*)/gm)].map(([, it = ""]) => it.replaceAll("`", ""));
  const answers = [...ANSWERS];
  await minhs.open();
  await minhs.button("Lessons").click();
  for (const title of titles) {
    await expect(page.locator("#lesson h2")).toHaveText(title);
    await minhs.settled();
    for (const example of await page.locator(".example").all()) {
      await example.click();
      await minhs.settled();
      await expect(page.locator("#stage .drawn")).toBeVisible();
    }
    for (const exercise of await page.locator(".exercise").all()) {
      // What the tutorial gives to start from has no fault, and is not yet an answer.
      await expect(exercise.locator(".verdict")).toBeEmpty();
      await answer(exercise, answers.shift() ?? "");
      await expect(exercise.locator(".verdict")).toHaveText("correct");
    }
    await minhs.button("Next lesson").click({ force: true });
  }

  const all = String(ANSWERS.length);
  await minhs.follow({});
  await minhs.lessonShown();
  await expect(page.locator("#lesson h2")).toHaveText(titles.at(-1) ?? "");
  await expect(minhs.part("progress")).toHaveText(`${all} of ${all} correct`);
  await minhs.button("Previous lesson").click();
  await expect(page.locator(".exercise .cm-line").last()).toHaveText("Times 9");
});

test("each line is marked as it is typed", async ({ minhs, page }) => {
  await minhs.follow({ sheet: ":derive |- \\x -> not x :: Bool -> Bool" });
  await page.getByRole("textbox", { name: "Answer to exercise 1" }).click();
  await page.keyboard.type(
    "Lam |- \\x -> not x :: Bool -> Bool\n\tApp x :: Bool |- not x :: Bool\n",
  );
  await page.keyboard.type("\tVar x :: Bool |- not :: Int -> Bool\nVar x :: Bool |- x :: ?");
  await expect(page.locator(".sign").first()).toHaveText("✓");
  await expect(page.locator(".sign").last()).toHaveText("…");
  await expect(page.locator(".verdict")).toHaveText("wrong");
  await expect(page.locator(".messages")).toContainText(/Line 4: .*not/);
  await expect(minhs.part("announcement")).toContainText("Line 4");
});

test("a message gives a line the number that is beside it", async ({ minhs, page }) => {
  await minhs.follow({
    sheet: "Prose.\n\n:derive \\f -> f 1\n  |- \\f -> f 1 :: (Int -> a) -> a\n    |- f 1 :: a",
  });
  await expect(page.locator(".messages")).toContainText(/Line 2: .* line 3/);
  await expect(page.locator(".exercise .cm-lineNumbers > :visible")).toHaveText(["2", "3"]);
});

test("a lesson's program opens in the editor, and its entries run", async ({ minhs }) => {
  await minhs.follow({ lesson: "a-program-in-a-file" });
  await minhs.button("Open in the editor").click();
  await expect(minhs.part("value")).toHaveText("14");
  await minhs.button("Try it").click();
  await expect(minhs.part("transcript")).toContainText(/Loaded main.mhs.*14 :: Int.*True :: Bool/s);
});

test("a teacher's sheet opens from files, and its answers are downloaded", async ({
  minhs,
  page,
}) => {
  await minhs.open("double = True");
  await minhs.choose({ "week7.md": SHEET.replaceAll("\n", "\r\n"), "lib.mhs": "double n = 2 * n" });
  await expect(page.locator("#lesson em")).toHaveText("reduce");
  await answer(page.locator(".exercise").first(), "Int -> Int");
  await answer(page.locator(".exercise").last(), "2 * 2\n4");
  await expect(minhs.part("progress")).toHaveText("2 of 2 correct");
  await minhs.button("Show me exercise 2").click();
  await expect(page.locator(".face-redex").first()).toHaveText("double 2");

  await page.reload();
  await expect(minhs.part("progress")).toHaveText("2 of 2 correct");
  const text = SHEET.replace("\t?", "    Int -> Int") + "    2 * 2\n    4\n";
  expect(await minhs.downloaded("Download answers")).toEqual({ name: "week7-answers.md", text });
});

test("a link to a sheet has its definitions and no answers", async ({ minhs, page, browser }) => {
  await minhs.follow({ name: "Week 7", sheet: SHEET, code: "double n = 2 * n" });
  await answer(page.locator(".exercise").first(), "Int -> Int");
  await minhs.button("Contents").click();
  const link = await minhs.copied("Copy a link to this lesson");

  const other = await browser.newPage();
  await other.goto(link);
  await expect(other.locator(".exercise .cm-line").first()).toHaveText("?");
  await answer(other.locator(".exercise").first(), "Int -> Int");
  await expect(other.locator("#progress")).toHaveText("1 of 2 correct");
  await other.close();
});

test("two tabs show the same answer", async ({ minhs, page, context }) => {
  const other = new Playground(await context.newPage());
  await other.follow({ sheet: ":type 1" });
  await other.lessonShown();
  await minhs.follow({ sheet: ":type 1" });
  await answer(page.locator(".exercise"), "Int");
  await expect(other.page.locator(".verdict")).toHaveText("correct");
});

test("whatever a sheet holds stays text", async ({ minhs, page }) => {
  const markup = "<img src=x onerror=alert(1)><b>";
  const sheet = [
    `# ${markup}`,
    `${markup} [run](javascript:alert(1)) ![picture](pixel.png) [near](other.html)`,
    `:type "${markup}"\n    ${markup}`,
    `\`\`\`repl ${markup}\nminhs> ${markup}\n\`\`\``,
  ].join("\n\n");
  await minhs.follow({ name: markup, sheet });
  await minhs.lessonShown();
  await expect(page.locator("#lesson h2")).toHaveText(markup);
  await expect(minhs.part("lesson")).toContainText("[run](javascript:alert(1)) picture near");
  await minhs.button("Contents").click();
  await expect(page.locator("#lessons :is(img:not(.cm-widgetBuffer), b, a)")).toHaveCount(0);
});

test("each sheet that comes with minhs opens, with exercises to do", async ({ minhs, page }) => {
  await minhs.open();
  const items = await page.locator("#examples section:last-child .item").all();
  expect(items.length).toBeGreaterThan(3);
  for (const item of items) {
    await minhs.button("Examples").click();
    const name = await item.innerText();
    await item.click();
    await expect(minhs.part("place")).toContainText(name);
    await minhs.settled();
    await expect(page.locator(".exercise").first()).toBeVisible();
    await expect(page.locator("[data-verdict=unreadable], [data-verdict=wrong]")).toHaveCount(0);
  }
});

test("on a phone a lesson fits, and an example leads to its view and back", async ({
  minhs,
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await minhs.follow({ lesson: "deriving-a-let" });
  await page.locator(".example").click();
  await expect(page.locator(".canvas")).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await minhs.button("↑ Back to the lesson").click();
  await expect(page.locator(".example")).toBeInViewport();
});
