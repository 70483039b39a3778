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
  const saved = ["third = 3", "second = 2", "first = 1"];
  await expect(minhs.page.locator(".saved code")).toHaveText(saved);
});

test("what the first version stored still opens", async ({ minhs, page }) => {
  await page.addInitScript(() => {
    if (location.protocol !== "file:") return;
    localStorage.setItem("minhs:1:program:1797724800000-abcdef", "stored = 1");
    localStorage.setItem("minhs:1:history", '["stored + 1"]');
    localStorage.setItem("minhs:1:theme", "dark");
    localStorage.setItem("minhs:1:term", "stored");
  });
  await minhs.open();
  await minhs.part("entry").press("ArrowUp");
  await minhs.press("Enter");
  await expect(minhs.part("transcript")).toContainText("2 :: Int");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await minhs.button("Inference").click();
  await expect(minhs.part("question")).toHaveValue("stored");
});

test("replacing or deleting most of a program keeps the old one", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.write("precious = 1");
  await minhs.write("pasted = 2");
  await page.reload();
  expect(await minhs.saved()).toEqual(["pasted = 2", "precious = 1"]);

  await minhs.lines.click();
  await minhs.press("End");
  await minhs.press("Backspace", "pasted = 2".length);
  await page.reload();
  expect(await minhs.saved()).toEqual(["pasted = 2", "precious = 1"]);
});

test("small edits and undoing make no copies", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.write("answer = 41");
  await minhs.press("Backspace");
  await page.keyboard.type("2");
  expect(await minhs.saved()).toEqual(["answer = 42"]);
  await minhs.write("other = 0");
  await minhs.press("ControlOrMeta+z");
  expect(await minhs.saved()).toEqual(["other = 0", "answer = 42"]);
});

test("a browser that will not save says so, and loses nothing while it is open", async ({
  minhs,
  page,
}) => {
  await page.addInitScript(() => {
    for (const area of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, area, {
        get: () => {
          throw new DOMException("off", "SecurityError");
        },
      });
    }
  });
  await minhs.open();
  await expect(page.getByRole("alert")).toBeHidden();
  await minhs.write("main = 5");
  await expect(page.getByRole("alert")).toContainText("not saving");
  await expect(minhs.part("value")).toHaveText("5");

  await minhs.button("Examples").click();
  await minhs.button("Eight queens").click();
  await expect(minhs.part("visiting")).toContainText("only while this page is open");
  await minhs.button("Go back to it").click();
  await expect(minhs.lines).toHaveText("main = 5");

  const asking = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  const question = await asking;
  expect(question.type()).toBe("beforeunload");
  await question.dismiss();
});

test("with storage full, work survives a reload and is saved once there is room", async ({
  minhs,
  page,
}) => {
  page.on("dialog", (dialog) => void dialog.accept());
  await minhs.open("");
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filler", (localStorage.getItem("filler") ?? "") + "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await minhs.write("first = 1");
  await minhs.write("second = 2");
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("not saving");
  expect(await minhs.saved()).toEqual(["second = 2", "first = 1"]);

  await page.evaluate(() => localStorage.removeItem("filler"));
  await minhs.write("third = 3");
  await expect(page.getByRole("alert")).toBeHidden();
  expect(await page.evaluate(() => JSON.stringify(localStorage))).toContain("first = 1");
});

test("a program can be opened, named and downloaded", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.choose({ "week 3.mhs": Buffer.from('\uFEFFmain = "é"\r\n', "utf16le") });
  await expect(minhs.part("value")).toHaveText("é");
  await expect(minhs.part("name")).toHaveValue("week 3.mhs");
  await minhs.part("name").fill("accents");
  await page.reload();
  expect(await minhs.downloaded("Download")).toEqual({ name: "accents.mhs", text: 'main = "é"\n' });

  await minhs.choose({ "photo.png": Buffer.from([137, 80, 78, 71, 0, 0]) });
  await expect(minhs.part("notice")).toContainText("not a text file");
  await expect(minhs.lines.first()).toHaveText('main = "é"');
});

test("a dropped file opens, and the program that was there is kept", async ({ minhs, page }) => {
  await minhs.open("");
  await minhs.write("mine = 1");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["dropped = 2"], "dropped.mhs"));
    return transfer;
  });
  await minhs.lines.dispatchEvent("drop", { dataTransfer });
  await expect(minhs.lines).toHaveText("dropped = 2");
  expect(await minhs.saved()).toEqual(["mine = 1"]);
});
