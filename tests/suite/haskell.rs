//! The forms that come from Haskell, and the warning where Haskell would read them otherwise.

use minhs::Interpreter;

use crate::support::{ask, assert_table, check, codes, minhs, or_codes, run, source};

#[test]
fn comprehensions_and_ranges() {
    let rows = [
        ("[(x, y) | x <- [1, 2], y <- [x .. 2]]", "[(1, 1), (1, 2), (2, 2)]"),
        ("[n | Just n <- [Just 1, Nothing], let m = n; k = m, k > 0]", "[1]"),
        ("[x | x <- [1], x <- [x + 1], let x = x * 5]", "[10]"),
        ("let a = [y | let y = 1] in a", "[1]"),
        ("[1 | let y = 1 in y > 0, True]", "[1]"),
        ("[(f 1, f 'c') | let f x = x]", "[(1, 'c')]"),
        ("[case x of 1 -> 0; n | n > 2 -> n; _ -> 9 | x <- [1 .. 3]]", "[0, 9, 3]"),
        ("[y | x <- [1, 2]\n   , let y = z + x\n           where z = 1\n   ]", "[2, 3]"),
        ("map (\\f -> f 0) [\\_ -> x | x <- [1, 2]]", "[1, 2]"),
        ("let concatMap = 0; enumFromTo = 0 in [x | x <- [1 .. 2]]", "[1, 2]"),
        ("let a <- b = a < b in [1 | (1 <- 2)]", "[1]"),
        (
            "[[1, 3 .. 8], [3, 2 .. 1], [1, 0 .. 5], [5, 5 .. 1]]",
            "[[1, 3, 5, 7], [3, 2, 1], [], []]",
        ),
        ("[['a' .. 'c'], ['e', 'c' .. 'a'], [chr 98 .. 'c']]", "[\"abc\", \"eca\", \"bc\"]"),
        ("[1, 1 .. 5]", "runtime"),
        ("[1 .. 'c']", "mismatch"),
        ("[x | x <- 5]", "mismatch"),
        ("[x | x <- [1], x]", "mismatch"),
        ("[x | x > 0, x <- [1]]", "unbound"),
        ("[x, x | x <- [1]]", "syntax"),
        ("[x | ]", "syntax"),
    ];
    let mut minhs = Interpreter::new();
    assert_table(&rows, |text| or_codes(minhs.eval(text)));
}

const DECLARATIONS: &[(&str, &str)] = &[
    ("type Two a = (a, a); type P = Two N; type N = Integer\nmain :: P\nmain = (1, 2)", "(1, 2)"),
    ("data T = T [U]; type U = Either T Int; main = T [Right 1]", "T [Inr 1]"),
    ("type String = [Char]\nmain :: String\nmain = \"a\"", "\"a\""),
    ("type N = Int\nf :: N -> N n = n\nmain = f 1", "1"),
    ("newtype Age = Age Int deriving (Eq, Show); main = Age 3", "Age 3"),
    (
        "data Either a b = Left a | Right b; data Integer = Z; main = Left Z :: Either Integer ()",
        "Left Z",
    ),
    ("main = 2 * 3 <+> 4 * 2\ninfixl 6 <+>\n(<+>) = (+)", "14"),
    (
        "infixr 6 <->, `less`\na <-> b = a - b\nless = (<->)\n\
         main = (9 <-> 3 `less` 1, (9 <-> 3) <-> 1)",
        "(7, 5)",
    ),
    ("infixr 6 <->; a <-> b = a - b; main = ((9 + 3) <-> 1, 9 + (3 <-> 1))", "(11, 11)"),
    (
        "infixr 5 `C`\ndata L a = N | a `C` L a\nf (a `C` b `C` _) = a + b\n\
         main = f (1 `C` 2 `C` N)",
        "3",
    ),
    (
        "f (a `Pair` b : _) = a + b; g ((:) x _) = x; h ((,) a _) = a; \
         main = f [(g [1], h ((,) 2 3))]",
        "3",
    ),
    ("twice (%) x = x % x; main = twice (+) 2", "4"),
    (
        "(f <.> g) x = f (g x)\nJust a <?> _ = a\n_ <?> b = b\n\
         main = (succ <.> succ) (Just 1 <?> 2)",
        "3",
    ),
    (
        "module A.B\n  ( main\n  , T(..)\n  ) where\n\nimport Data.List hiding ((\\\\))\n\
         data T = T\nmain = 1",
        "1",
    ),
    ("module Main where\n  import qualified Data.Char as C\n  f = 1\n  main = f", "1"),
    ("module Main where { import Prelude (); main = 1 }", "1"),
];

#[test]
fn declarations_run_and_elaborate() {
    assert_table(DECLARATIONS, run);
    assert_table(DECLARATIONS, |text| run(&ask("elaborate", text).out));
}

#[test]
fn a_faulty_declaration_is_one_error() {
    let rows = [
        ("type A = [B]; type B = Maybe A; f :: A -> B; f x = 1", "infinite-type"),
        ("type Two a = (a, a); f :: Two -> Int; f x = 1", "arity"),
        ("type A = [a]; x :: A; x = [1]", "unbound"),
        ("type A = Int; data A = A", "duplicate"),
        ("newtype N = A | B", "syntax"),
        ("infixl 10 <+>; a <+> b = a", "syntax"),
        ("infixl 6 <+>", "unbound"),
        ("infixl 6 <+>; infixr 6 <+>; a <+> b = a", "duplicate"),
        ("infixr 6 <+>; a <+> b = a; x = 1 + 2 <+> 3", "syntax"),
        ("infix 4 ===; a === b = a; x = 1 === 2 === 3", "syntax"),
        ("import qualified Data.Map as M\nx = M.empty", "unbound"),
        ("import qualified Data.List as L\nx = L.sort (L.nub [])", "syntax"),
    ];
    assert_table(&rows, |text| codes(check(text).diagnostics()));
    let doubling: String =
        (0..40).map(|n| format!("type T{} a = T{n} (T{n} a)\n", n + 1)).collect();
    assert_eq!(codes(check(&format!("type T0 a = (a, a)\n{doubling}")).diagnostics()), "limit");
}

#[test]
fn the_new_keywords_are_still_names() {
    let rows = [
        (
            "type = 1; module = 2; import = 3; newtype = 4; infixl = 5; \
             main = type + module + import + newtype + infixl",
            "15",
        ),
        ("data T = A | B\ntype A = B\ntype B = A\nmain = type A", "B"),
        (
            "import Nothing = 1\nmodule (Just x) = x\ninfixl 6 = 2\n\
             main = import Nothing + infixl 6",
            "3",
        ),
        ("type N = Int\nf :: N -> N\nf type = type\nmain = f 1", "1"),
    ];
    assert_table(&rows, run);
}

#[test]
fn declarations_last_at_the_prompt() {
    let ending = minhs(
        &[],
        "import Data.List\ntype P a = (a, a)\ninfixr 6 <->\na <-> b = a - b\n9 <-> 3 <-> 1\n\
         :t (1 <-> 2) <-> 3\n:i P\n",
    );
    let expected = "type P a = a * a\ninfixr 6 <->\n(<->) :: Int -> Int -> Int\n7 :: Int\n\
        (1 <-> 2) <-> 3 :: Int\ntype P a = a * a\n";
    assert!(
        ending.out.starts_with(expected) && ending.err.is_empty(),
        "{}{}",
        ending.out,
        ending.err
    );
}

/// The value of a program that has one warning, and then its value after each of the fixes, which
/// must leave no warning.
pub fn readings(text: &str) -> String {
    let report: serde_json::Value = serde_json::from_str(&check(text).to_json()).unwrap();
    assert_eq!(codes(check(text).diagnostics()), "unlike-haskell", "{text}");
    let fixed = report["diagnostics"][0]["fixes"].as_array().unwrap().iter().map(|fix| {
        let mut fixed = text.to_string();
        for edit in fix["edits"].as_array().unwrap().iter().rev() {
            let [start, end] =
                ["start", "end"].map(|key| edit["span"][key].as_u64().unwrap() as usize);
            fixed.replace_range(start..end, edit["text"].as_str().unwrap());
        }
        assert_eq!(codes(check(&fixed).diagnostics()), "", "{fixed}");
        run(&fixed)
    });
    Vec::from_iter([run(text)].into_iter().chain(fixed)).join(" ")
}

#[test]
fn another_reading_is_a_warning_with_a_fix_for_each() {
    let rows = [
        ("main = 10 - 2 `min` 5", "5 5 8"),
        ("a <+> b = a + b; main = 2 * 3 <+> 4 * 2", "14 14 28"),
        ("main = 1 + 2 `max` 5 * 2 `min` 1 - 1", "0 0 5"),
        ("main = -7 `mod` 3", "2 2 -1"),
        ("main = -7 * 1 `div` 2 + 1", "-3 -3 -2"),
        ("main = -1 `max` 2", "2 2 -2"),
        ("f (*) = 2 * 3 ^ 2; main = f (+)", "11 11 25"),
        (
            "main = let sum xs = if null xs then 1 else head xs * sum (tail xs) in sum [2, 3, 4]",
            "14 14 24",
        ),
        (
            "f n = 7\n\
             main = let f :: Int -> Int\n           f 0 = 1\n           \
             f n = f (n - 1)\n       in f 2",
            "7 7 1",
        ),
        ("b = 1; main = let a = b + 1; b = 10 in a + (\\b -> b) b", "12 12 21"),
        ("b = 1; main = [a | let a = b + 1; b = 10, b > 0]", "[2] [2] [11]"),
        ("main = 1 * fromIntegral 7 / 2", "3 3"),
        ("a ==> b = not a || b\nmain = True --> False", "True True False"),
    ];
    assert_table(&rows, readings);
}

#[test]
fn no_warning_where_haskell_agrees_or_refuses() {
    for text in [
        "a = length [1] + 1 `eq` 2",
        "a = (10 - 2) `min` 5 `max` 1",
        "a = 1 + 1 `elem` [2] && 3 `eq` 4",
        "a = -7 * 3 + -1 `quot` 2 - 2 ^ 2",
        "a = -7 `rem` 3 * 2",
        "a = 2 * -7 `mod` 3",
        "infixl 6 <+>; a <+> b = a + b; c = 2 * 3 <+> 4",
        "a = sortBy (compare `on` abs . fst) []",
        "(==) = eq; a = 1 + 1 == 2 && \"a\" ++ \"b\" == \"ab\"",
        // Haskell's reading of `f` checks, but then `g` would not.
        "f x y = 1 + x `second` y; second _ y = y; g = f 1 True",
        "main = let x = 1; in let x = x + 1; in x;",
        "a = let b = 1; c = b; b = 2 in c",
        "a = let length xs = length [xs] + 1 in length 'c'",
        "a = let not x = not (x == 1) in not 1",
        "a = 1 --> the first number\n--> 2\nb = 2 ---> 3",
    ] {
        assert_eq!(codes(Interpreter::new().check(&source(text)).diagnostics()), "", "{text}");
    }
}

#[test]
fn the_prompt_says_what_a_definition_drops_or_outdates() {
    let notes = |input: &str| {
        let err = minhs(&[], input).err;
        let notes = err.lines().filter(|line| line.contains("replaces") || line.contains("still"));
        Vec::from_iter(notes.map(|line| line.split(';').next().unwrap())).join(" ")
    };
    let rows = [
        ("z 0 = True\nz 0\nz n = False", "(this replaces `z` and drops its 1 earlier clause"),
        ("f 0 = 1\nf n = n\nf n = n + 1", "(this replaces `f` and drops its 2 earlier clauses"),
        ("f 0 = 1\nf n = n", ""),
        ("f n = 1\nf m = 2\nsum x = x", ""),
        ("a = 1\nb = a\nc = b\nd = 1\na\na = 2", "(`b` and `c` still use the old `a`)"),
        ("a = 1\nb = a\na = 2; b = a", ""),
        ("import Compare\nmaximum xs = 1\nmax a b = a", ""),
    ];
    assert_table(&rows, notes);

    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("w.hs"), "a = 1\nb = 2").unwrap();
    let said =
        notes(&format!(":load {}\n:reload\na = 3\n:reload", directory.path().join("w").display()));
    assert!(
        said.starts_with("(the `a` that you typed still shadows ") && said.ends_with("w.hs"),
        "{said}"
    );
}
