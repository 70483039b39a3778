import { expect, test } from "./support";

const UP = "up n = if n == 0 then 0 else 1 + up (n - 1)";

/** Ordinary programs that recurse deeply, with their values. */
const PROGRAMS = [
  [`${UP}\nmain = up 100000`, "100000"],
  ["fact 0 = 1\nfact n = n * fact (n - 1)\nmain = fact 2000 / fact 1999", "2000"],
  [
    "fold _ z [] = z\nfold f z (x : xs) = f x (fold f z xs)\nmain = fold (+) 0 [1 .. 100000]",
    "5000050000",
  ],
  [
    `quick [] = []
quick (p : xs) = quick [x | x <- xs, x < p] ++ [p] ++ quick [x | x <- xs, x >= p]
main = last (quick (reverse [1 .. 1000]))`,
    "1000",
  ],
  ["main = length [1 .. 1500]", "1500"],
  ["main = length (foldr (:) [] (concat (replicate 10000 [1, 2])))", "20000"],
  [
    `data Nat = Zero | Succ Nat
nat n = if n == 0 then Zero else Succ (nat (n - 1))
int Zero = 0
int (Succ n) = int n + 1
main = int (nat 100000)`,
    "100000",
  ],
] as const;

test("deep programs give their values, and nothing else", async ({ minhs }) => {
  for (const [program, value] of PROGRAMS) {
    await minhs.open(program);
    await expect(minhs.part("value")).toHaveText(value);
  }
});

test("the REPL recurses as deeply", async ({ minhs }) => {
  await minhs.open(UP);
  await minhs.enter("up 100000", /^100000 :: Int$/);
  await expect(minhs.part("transcript")).not.toContainText("deep");
});
