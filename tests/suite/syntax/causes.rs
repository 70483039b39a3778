//! Syntax errors: each slip gets one report, which names its cause, and the fix that was meant.

use serde_json::Value;

use crate::fixes::first_fix;
use crate::support::{assert_table, check};

/// Checks that each program has just one diagnostic, with these words in its message.
fn assert_cause(words: &str, programs: &[&str]) {
    let rows: Vec<_> = programs.iter().map(|&program| (program, words)).collect();
    assert_table(&rows, |program| {
        let report = check(program);
        match Vec::from_iter(report.diagnostics().iter().map(|it| it.message()))[..] {
            [only] if only.contains(words) => words.into(),
            ref messages => format!("{messages:?}"),
        }
    });
}

fn assert_fixes(rows: &[(&str, &str)]) {
    assert_table(rows, |program| first_fix(program).unwrap_or("none".into()));
}

#[test]
fn records() {
    assert_cause(
        "no records",
        &[
            "pet = { legs = 4, tame = True }",
            "pet = { legs = 4; tame = True }",
            "pet = { legs: 4 }",
            "data Pet = Pet { legs, eyes :: Int }\nf p = legs p + eyes p\ncat = Pet 4 2",
            "data Pet = { legs :: Int }",
            "type Pet = { legs : Int }",
            "newtype Counter a = Counter { step :: Int -> a }\nf c = step c 0",
            "data Pet = Pet Int\ncat = Pet { legs = 4 }",
            "data Pet = Pet Int\nf (Pet { legs = n }) = n",
            "data Pet = Pet Int\nf Pet{..} = 1",
            "f p = p { legs = 3 }",
            "f p = { p | legs = 3 }",
            "f p = { p with legs = 3 }",
        ],
    );
    assert_cause("no blocks of statements", &["f x = { y = x; y + 1 }", "f(x) { x }"]);
}

#[test]
fn qualified_names() {
    assert_cause(
        "no qualified names",
        &[
            "import qualified Data.List as L\nf xs = L.sort xs",
            "import Data.Char\nf = map Data.Char.toUpper",
            "import Data.List\nf xs = xs List.++ xs",
            "f :: M.Map Int Int -> Int\nf m = 1",
            "f (M.Just x) = x",
            "f [] = 0\nf (x : xs) = x + Main.f xs",
            "f xs = Data.List.sort xs",
            "f m = Map.lookup 1 m",
        ],
    );
    assert_fixes(&[
        ("import Data.List\nf xs = List.sort xs", "import Data.List\nf xs = sort xs"),
        ("f xs = List.rev xs", "f xs = reverse xs"),
        ("f m = Map.filter odd m", "none"),
        // Without its module, this `sort` would call itself for ever.
        ("import Data.List\nsort xs = List.sort xs", "none"),
    ]);
    assert!(check("f = Just.succ").is_ok());
}

#[test]
fn a_module_named_as_a_file() {
    assert_cause(
        "a module's name",
        &[
            "import data.list\nx = 1",
            "import Shapes.mhs",
            "import shapes",
            "import \"shapes.hs\"",
            "module main where\nx = 1",
        ],
    );
    assert!(check("import x = x\nshapes = 1\nimport shapes").is_ok());
}

#[test]
fn classes_and_instances() {
    assert_cause(
        "no `class`",
        &[
            "class Sized a where\n  size :: a -> Int\n  (<+>) :: a -> a -> a\nf x = size (x <+> x)",
            "class (Eq a) => Sized a where { size :: a -> Int }",
            "class Sized a",
        ],
    );
    assert_cause(
        "no `instance`",
        &[
            "data T = T\ninstance Show T where\n  show T = \"t\"",
            "instance (Eq a) => Eq (Maybe a) where\n  a == b = True",
            "instance show T where show x = \"\"",
            "x = 1; instance Ord T where { compare a b = EQ }",
            "deriving instance Show T",
        ],
    );
    assert!(check("class Nothing = 0\nclass _ = 1\nx = class (Just 1)").is_ok());
}

#[test]
fn contexts_that_are_refused() {
    assert_cause("cannot name `Num`", &["f :: (Eq a, Num a) => a -> a\nf x = x + 1\ny = f 1"]);
    assert_cause("cannot name `Monad`", &["f :: Monad m => m a -> m a\nf x = x"]);
    assert_cause("`b`, which is not in the type", &["f :: Eq b => a -> a\nf x = x"]);
    assert_cause("one type variable", &["f :: Eq [a] => a -> a\nf x = x"]);
    assert_cause("only at the start", &["f :: Int -> Eq a => a\nf = f"]);
    assert_cause(
        "declaration cannot have a context",
        &["data Eq a => Box a = Box a\nx = Box 1", "type Test a = Eq a => a -> Bool"],
    );
    assert_fixes(&[
        ("f :: Num a => a -> [a]; f x = [x + 1]", "f :: Int -> [Int]; f x = [x + 1]"),
        ("f :: Eq a, Ord a => a; f = f", "f :: (Eq a, Ord a) => a; f = f"),
        ("f :: Eq a => a => a; f x = x", "f :: Eq a => a -> a; f x = x"),
        ("data (Ord a) => Box a = Box a", "data Box a = Box a"),
    ]);
}

#[test]
fn lists_without_their_brackets() {
    assert_fixes(&[
        ("xs = 1, 2, 3", "xs = [1, 2, 3]"),
        ("x = sum 1, 2]", "x = sum [1, 2]"),
        ("x = sum 1, 2, 3", "x = sum [1, 2, 3]"),
        ("xs = {1, 2}", "xs = [1, 2]"),
        ("xs = 1..9", "xs = [1..9]"),
        ("xs = (1, 3 .. 9)", "xs = [1, 3 .. 9]"),
        ("f n = product 1..n", "f n = product [1..n]"),
        ("f n = [x | x <- 1..n, odd x]", "f n = [x | x <- [1..n], odd x]"),
        ("f xs = x + 1 | x <- xs, odd x", "f xs = [x + 1 | x <- xs, odd x]"),
        ("f xs = sum (x | x <- xs)", "f xs = sum [x | x <- xs]"),
        ("f x:xs y:ys = x + y", "f (x:xs) (y:ys) = x + y"),
        ("f (a, b):_ | a < b = a", "f ((a, b):_) | a < b = a"),
        ("g = f where f x:y:_ = y", "g = f where f (x:y:_) = y"),
        ("f = \\x:xs -> x", "f = \\(x:xs) -> x"),
    ]);
}

#[test]
fn commas_for_spaces_or_semicolons() {
    assert_fixes(&[
        ("x = max 1, 2", "x = max 1 2"),
        ("f a b = max a - 1, b", "f a b = max (a - 1) b"),
        ("f a b = gcd b, a % b", "f a b = gcd b (a % b)"),
        ("x = let y = min 1,2 in y", "x = let y = min 1 2 in y"),
        ("plus a, b = a + b", "plus a b = a + b"),
        ("swap (a, b) = b, a", "swap (a, b) = (b, a)"),
        ("low, high = 1, 9", "(low, high) = (1, 9)"),
        ("f p = case p of a, b -> a", "f p = case p of (a, b) -> a"),
        ("x = let a = 1, b = 2 in (a, b)", "x = let a = 1; b = 2 in (a, b)"),
        ("f x = case x of 0 -> 1, _ -> 2", "f x = case x of 0 -> 1; _ -> 2"),
        ("data Shape = Box Int, Int", "data Shape = Box Int Int"),
        ("data Shape = Box Int, Ball Int", "data Shape = Box Int | Ball Int"),
        ("data T = A deriving Eq, Show", "data T = A deriving (Eq, Show)"),
        ("f :: a, b, (a, b) -> a; f x _ _ = x", "f :: a -> b -> (a, b) -> a; f x _ _ = x"),
    ]);
}

#[test]
fn semicolons_missing_between_items() {
    assert_fixes(&[
        ("x = let { a = 1\n b = 2\n c = 3 } in a", "x = let { a = 1;\n b = 2;\n c = 3 } in a"),
        ("x = let { a = 1 b = 2 } in a", "x = let { a = 1; b = 2 } in a"),
        ("f x = let { a = id x b = 2 } in a", "f x = let { a = id x; b = 2 } in a"),
        (
            "f x = case x of {\n [] -> 0\n y : _ -> y }",
            "f x = case x of {\n [] -> 0;\n y : _ -> y }",
        ),
        ("f x = case x of [] -> 0 y : _ -> y", "f x = case x of [] -> 0; y : _ -> y"),
        ("x = a where {\n a = b\n b\n  | True = 1 }", "x = a where {\n a = b;\n b\n  | True = 1 }"),
    ]);
}

#[test]
fn an_arrow_that_starts_a_comment() {
    assert_fixes(&[
        ("f x = case x of\n  0 --> 1\n  _ -> 2", "f x = case x of\n  0 -> 1\n  _ -> 2"),
        ("f = \\x --> x", "f = \\x -> x"),
    ]);
    assert_cause("unclosed", &["f x = case x of\n  0 -> 1 --> the base case\n  _ -> (2"]);
}

#[test]
fn a_fix_is_certain_only_if_nothing_else_can_be_meant() {
    let rows = [
        ("f x = if x = 0 then 1 else x", "true"),
        ("f = fun x -> x", "true"),
        ("f x | x > 0, x < 9 = x", "true"),
        ("f x | x < 0 || x > 5, odd x = x", "false"),
        ("f xs = xs @ xs", "false"),
        ("xs = 1, 2", "false"),
    ];
    assert_table(&rows, |program| {
        let report: Value = serde_json::from_str(&check(program).to_json()).unwrap();
        report["diagnostics"][0]["fixes"][0]["certain"].to_string()
    });
}
