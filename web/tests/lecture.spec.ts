import { writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";

import { expect, linkTo, test } from "./support";

const TWICE = "\\f x -> f (f x)";
const LET = "let i = \\x -> x in (i 1, i True)";

test("at the largest size, each step is in view on a projector", async ({ minhs, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await minhs.watch("inference", LET);
  await minhs.press("PageDown", 3);
  const row = page.locator(".row[aria-current]");
  const small = (await row.boundingBox())?.height ?? 0;
  await minhs.button("Display").click();
  await minhs.button("Larger text").click({ clickCount: 4 });
  await expect(minhs.part("size")).toHaveText("200%");
  await minhs.settled();
  await expect(page.locator(".counter")).toContainText("4 of");
  expect((await row.boundingBox())?.height).toBeGreaterThan(1.8 * small);

  const views = [
    ["inference", LET, ".row[aria-current], .says .sentence"],
    ["constraints", TWICE, "tr[aria-current]"],
    [
      "evaluation",
      "length [1, 2] + 1 * 2 * 3 * 4 * 5 * 6 * 7 * 8 * 9 * 10 * 11 * 12",
      "tr[aria-current]",
    ],
    ["derivation", LET, ".proof[aria-current] > .judgement"],
  ] as const;
  for (const [view, question, current] of views) {
    await minhs.watch(view, question);
    await minhs.press("Home");
    for (let step = 0; step < 11; step += 1) {
      await minhs.press("PageDown");
      for (const it of await page.locator(current).all()) {
        await expect(it).toBeInViewport({ ratio: 0.9 });
      }
      await expect(minhs.button("Next")).toBeInViewport({ ratio: 1 });
    }
  }
});

test("one switch sets the signs everywhere, and keeps the step", async ({ minhs, page }) => {
  await minhs.watch("derivation", "same", "same x = x");
  await minhs.press("PageUp");
  const step = await page.locator(".counter").textContent();
  await expect(minhs.part("stage")).toContainText("a -> a");
  await minhs.button("Display").click();
  await page.getByRole("switch", { name: "Write ∀" }).check();
  await expect(minhs.part("stage")).toContainText("a → a");
  await expect(page.locator(".counter")).toHaveText(step ?? "");

  await minhs.open("same x = x");
  await expect(minhs.part("types")).toContainText("∀a. a → a");
  await minhs.enter(":type same", "∀a. a → a");
});

test("a derivation is revealed a rule at a time, as a tree or an outline", async ({
  minhs,
  page,
}) => {
  const rules = page.locator(".rule:visible");
  await minhs.watch("derivation", "\\x -> not x");
  await expect(rules).toHaveCount(4);
  await minhs.press("Home");
  await expect(rules).toHaveCount(0);
  await expect(page.locator(".judgement:visible")).toHaveText("|- \\x -> not x :: Bool -> Bool");
  await minhs.press("PageDown", 2);
  await expect(rules).toHaveText(["App", "Lam"]);

  await minhs.button("Outline").click();
  await expect(rules).toHaveCount(2);
  const [premise, root] = await Promise.all((await rules.all()).map((it) => it.boundingBox()));
  expect(premise?.y).toBeGreaterThan(root?.y ?? Infinity);
});

test("Page Up and Page Down step, whatever has the focus", async ({ minhs, page }) => {
  await minhs.watch("inference", TWICE);
  const controls = [page.getByLabel("Notation"), page.getByRole("slider"), minhs.part("question")];
  for (const control of controls) {
    await control.focus();
    await minhs.press("PageDown", 2);
    await expect(page.locator(".counter")).toContainText("3 of");
    await minhs.press("PageUp", 2);
    await expect(page.locator(".counter")).toContainText("1 of");
  }
  await expect(page.getByLabel("Notation")).toHaveValue("");
});

test("a link keeps the step", async ({ minhs, page }) => {
  for (const view of ["inference", "constraints", "derivation"]) {
    await minhs.watch(view, TWICE);
    await minhs.press("Home");
    await minhs.press("PageDown", 3);
    const link = await minhs.copied("Copy link");
    await page.goto("about:blank");
    await page.goto(link);
    await expect(page.locator(".counter")).toContainText("4 of");
  }
  await minhs.follow({ view: "unification", step: "99", question: "a ~ Int" });
  await expect(page.locator(".counter")).toHaveText("1 of 1");
});

test("an embedded page takes no focus, and shares nothing", async ({ minhs, page }, info) => {
  await minhs.open("");
  await minhs.write("not n = n + 1");
  const stored = () =>
    page.evaluate(() => [localStorage, sessionStorage].map((it) => Object.entries(it).sort()));
  const before = await stored();

  const frame = (parts: Record<string, string>) =>
    `<iframe width="700" height="420" src="${linkTo({ embed: "1", ...parts })}"></iframe>`;
  const frames = [frame({ view: "inference", question: "not True" }), frame({ code: "main = 1" })];
  await writeFile(info.outputPath("course.html"), `<input id="own">${frames.join("")}`);
  await page.goto(pathToFileURL(info.outputPath("course.html")).href);
  const [view, program] = [
    page.frameLocator("iframe >> nth=0"),
    page.frameLocator("iframe >> nth=1"),
  ];
  await expect(view.locator(".counter")).toContainText("1 of");
  await expect(program.locator("#value")).toHaveText("1");
  expect(await page.evaluate(() => document.activeElement?.tagName)).toBe("BODY");
  await expect(view.locator("nav")).toBeHidden();

  await view.getByRole("button", { name: "Last step" }).click();
  await expect(view.locator(".conclusion")).toHaveText("not True :: Bool");
  await view.locator("#question").fill("id");
  await program.getByRole("textbox", { name: "Program" }).fill("main = 2");
  await expect(program.locator("#value")).toHaveText("2");
  await minhs.open();
  expect(await stored()).toEqual(before);
});
