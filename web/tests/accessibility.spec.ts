import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { expect, test } from "./support";

async function expectAccessible(page: Page, screen: string): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id}: ${target.join()}: ${failureSummary ?? ""}`),
  );
  expect.soft(found, screen).toEqual([]);
}

const SHEET = ":type not\n    Bool -> Bool\n:type 1\n    Bool\n:type 2\n    (\n:type 3\n    ?";

const SCREENS: Record<string, string>[] = [
  { code: "twice f x = f (f x)\nfirst (x : _) = x\nmain = lenght [1]" },
  { view: "inference", step: "99", question: "\\i -> (i 1, i True)" },
  { view: "constraints", step: "99", question: "\\x -> not x" },
  { view: "derivation", step: "4", question: "let i = \\x -> x in i 1" },
  { view: "unification", step: "99", question: "a -> a ~ Int -> Bool" },
  { view: "evaluation", flags: "--machine e", step: "4", question: "(\\x -> x) 1" },
  { embed: "1", view: "inference", step: "5", question: "\\x -> x x" },
  { lesson: "derivations" },
  { sheet: SHEET },
];

const SETTINGS = [
  { colorScheme: "light", viewport: { width: 1280, height: 720 } },
  { colorScheme: "dark", viewport: { width: 375, height: 700 } },
] as const;

for (const setting of SETTINGS) {
  test.describe(`in ${setting.colorScheme}, ${String(setting.viewport.width)} wide`, () => {
    test.use(setting);

    test("axe-core finds nothing on any screen", async ({ minhs, page }) => {
      test.slow();
      for (const screen of SCREENS) {
        await minhs.follow(screen);
        if ("lesson" in screen || "sheet" in screen) await minhs.lessonShown();
        await expectAccessible(page, JSON.stringify(screen));
      }
    });

    test("axe-core finds nothing in any menu", async ({ minhs, page }) => {
      test.slow();
      await minhs.follow({ lesson: "unification", code: "" });
      await minhs.write("main = 1");
      await minhs.enter("not 1", "error");
      for (const menu of ["Examples", "Saved", "Display", "Contents", "Help"]) {
        await minhs.button(menu).click();
        await expectAccessible(page, menu);
        await minhs.press("Escape");
      }
    });
  });
}

test("errors, values and steps reach a screen reader", async ({ minhs, page }) => {
  const said = page.locator("[role=status]#announcement");
  await minhs.open("main = 6 * 7");
  await expect(said).toHaveText("Value: 42");
  await minhs.write("a = 1\nmain = not a");
  await expect(said).toContainText(/^Error on line \d: .*Bool/);
  await minhs.watch("evaluation", "1 + 2 * 3");
  await minhs.press("PageDown");
  await expect(said).toHaveText("Times 1 + 6");
});
