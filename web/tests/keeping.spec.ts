import { ADDRESS, expect, Playground, test } from "./support";

test("links open whole, however much of them is encoded", async ({ minhs, page }) => {
  const rows = [
    ["#code=main%20%3D%20%22%CE%BB%22%0A--%20x", ['main = "λ"', "-- x"]],
    ["#code=main=1+2>0&&7%4>0", ["main=1+2>0&&7%4>0"]],
    ["#view=derivation&later=1&question=a%26b&code=a%20=%201%0D%0Acode=2", ["a = 1", "code=2"]],
  ] as const;
  for (const [link, lines] of rows) {
    await page.goto(ADDRESS + link);
    await minhs.button("Program").click();
    await expect(minhs.lines).toHaveText(lines);
  }
});

test("a copied link has the program and the question", async ({ minhs, page }) => {
  await minhs.watch("derivation", "pair (7 % 4)", 'pair x = (x, "&#é😀")', "--rules w");
  const link = await minhs.copied("Copy link");
  await minhs.open("");
  await page.goto(link);
  await expect(minhs.part("question")).toHaveValue("pair (7 % 4)");
  await expect(page.getByLabel("Rules")).toHaveValue("--rules w");
  await minhs.button("Program").click();
  await expect(minhs.lines).toHaveText('pair x = (x, "&#é😀")');
});

test("work survives a reload, a link, and an edit of what the link holds", async ({
  minhs,
  page,
}) => {
  await minhs.open();
  await minhs.write("mine = 1");
  await expect(minhs.part("types")).toContainText("mine");
  await page.reload();
  await expect(minhs.lines).toHaveText("mine = 1");
  await minhs.open("theirs = 2");
  await minhs.button("Go back to it").click();
  await expect(minhs.lines).toHaveText("mine = 1");
  await minhs.open("theirs = 2");
  await minhs.write("theirs = 3");
  await expect(page).toHaveURL(ADDRESS);
  await page.reload();
  await expect(minhs.lines).toHaveText("theirs = 3");
  await minhs.button("Saved").click();
  await minhs.button(/^mine = 1/).click();
  await expect(minhs.lines).toHaveText("mine = 1");
});

test("two tabs do not overwrite each other", async ({ minhs, context }) => {
  await minhs.open();
  await minhs.write("first = 1");
  await expect(minhs.part("types")).toContainText("first");
  const other = new Playground(await context.newPage());
  await other.open();
  await expect(other.lines).toHaveText("first = 1");
  await other.write("second = 2");
  await minhs.button("Saved").click();
  await expect(async () => {
    expect(await minhs.page.evaluate(() => JSON.stringify(localStorage))).toContain("second = 2");
  }).toPass();
  await minhs.press("Escape");
  await minhs.write("third = 3");
  await minhs.button("Saved").click();
  await expect(minhs.page.locator(".saved code")).toHaveText(["third = 3", "second = 2"]);
});

test("what the first version stored still opens", async ({ minhs, page }) => {
  await page.addInitScript(() => {
    if (location.protocol !== "file:") return;
    localStorage.setItem("minhs:1:program:1797724800000-abcdef", "stored = 1");
    localStorage.setItem("minhs:1:history", '["stored + 1"]');
  });
  await minhs.open();
  await minhs.part("entry").press("ArrowUp");
  await minhs.press("Enter");
  await expect(minhs.part("transcript")).toContainText("2 :: Int");
});

test("a browser that will not save says so", async ({ minhs, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await minhs.open();
  await minhs.write("main = 5");
  await expect(page.getByRole("alert")).toContainText("not saving");
  await expect(minhs.part("value")).toHaveText("5");
});
