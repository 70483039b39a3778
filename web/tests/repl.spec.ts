import { expect, test } from "./support";

test("the REPL takes the terminal's commands, with the program in scope", async ({ minhs }) => {
  await minhs.open("double n = 2 * n");
  await minhs.enter("double 21", "42 :: Int");
  await minhs.enter(":t map double", "map double :: [Int] -> [Int]");
  await minhs.enter(":unify a ~ [b]", "mgu: [a := [b]]");
  await minhs.enter(":elaborate main.mhs", "double :: Int -> Int");
  await minhs.enter(":load other.mhs", "the only file here is main.mhs");
  await minhs.enter(":quit", "lasts as long as its page");
  await minhs.write("double n = (n, n)");
  await minhs.enter("double it", "(42, 42) :: Int * Int");
});

test("an unfinished entry goes on, and the arrow keys bring entries back", async ({ minhs }) => {
  await minhs.open("");
  await minhs.enter("(1 +");
  await expect(minhs.part("prompt")).toHaveText("|");
  await minhs.enter(" 2)", "3 :: Int");
  await minhs.open("");
  await minhs.part("entry").focus();
  await minhs.press("ArrowUp", 2);
  await expect(minhs.part("entry")).toHaveValue("(1 +");
});

test("stopping an entry, or overflowing the stack, loses no definition", async ({ minhs }) => {
  await minhs.open("spin n = spin n");
  await minhs.enter("kept = 7", "kept :: Int");
  await minhs.enter("kept + 1", "8 :: Int");
  await minhs.enter("1 / 0", "zero");
  await minhs.enter("spin 0");
  await minhs.button("Stop").click();
  await minhs.enter("(kept, it)", "(7, 8) :: Int * Int");
  await minhs.enter(`${"[".repeat(20_000)}${"]".repeat(20_000)}`, "too deep");
  await minhs.enter("fst it", "7 :: Int");
});

test("the REPL completes names, and its help has the page's keys", async ({ minhs }) => {
  await minhs.open("quintuple n = 5 * n");
  await minhs.part("entry").fill(":type quin");
  await minhs.part("entry").press("Tab");
  await expect(minhs.part("entry")).toHaveValue(":type quintuple");
  await minhs.part("entry").press("Control+c");
  await expect(minhs.part("entry")).toHaveValue("");
  await minhs.enter(":help", "Shift-Enter");
});
