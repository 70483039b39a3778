use serde_json::json;

use super::{Editor, string, table};

/// The paragraphs of a hover, with ` | ` between them. The sentence on doubt is `(provisional)`.
pub fn said(editor: &mut Editor) -> String {
    let unsure =
        "An error in this definition, or in one that it uses, leaves this type provisional.";
    string(&editor.ask("hover")["contents"]["value"])
        .replace(unsure, "(provisional)")
        .replace("\n\n", " | ")
}

#[test]
fn a_polymorphic_name_has_its_scheme_and_its_instance() {
    table(
        &[
            (
                "-- Does it again.\ntwice f x = f (f x)\nmain = tw‸ice succ 1",
                "twice :: forall a. (a -> a) -> a -> a\n\
                 twice :: (Int -> Int) -> Int -> Int  -- here | \
                 This use has `a := Int`. | Does it again.",
            ),
            (
                "-- Does it again.\n‸twice f x = f (f x)",
                "twice :: forall a. (a -> a) -> a -> a | Does it again.",
            ),
            (
                "main = let i x = x in (i 1, ‸i True)",
                "i :: forall a. a -> a\ni :: Bool -> Bool  -- here | This use has `a := Bool`.",
            ),
            (
                "i y = y\nf x = ‸i x",
                "i :: forall a. a -> a\ni :: a -> a  -- here | This use has `a := a`. \
                 A letter on the right belongs to the definition round it.",
            ),
            (
                "f x = let g y = (x, y) in ‸g 'c'",
                "g :: forall b. b -> a * b\ng :: Char -> a * Char  -- here | \
                 This use has `b := Char`.",
            ),
            (
                "len [] = 0\nlen (_ : xs) = ‸len xs",
                "len :: forall a. [a] -> Int\nlen :: [a] -> Int  -- here | \
                 This use is recursive, so it comes before \
                 generalisation and instantiates nothing.",
            ),
            ("main = (\\i -> ‸i 1) id", "i :: Int -> Int"),
            (
                "data B a = B a\nf (‸B 1) = 2",
                "B :: forall a. a -> B a\nB :: Int -> B Int  -- here | This use has `a := Int`.",
            ),
            (
                "main = ‸Pair 1 True",
                "Pair :: forall a b. a -> b -> a * b\nPair :: Int -> Bool -> Int * Bool  -- here | \
                 This use has `a := Int`, `b := Bool`.",
            ),
            ("main = 1 ‸+ 2", "(+) :: Int -> Int -> Int | Adds two numbers."),
            ("main = (‸+) 1 2", "(+) :: Int -> Int -> Int | Adds two numbers."),
        ],
        said,
    );
}

#[test]
fn every_part_has_a_type() {
    table(
        &[
            ("compose f g x = f (g ‸x)", "x :: c"),
            ("compose f g‸ x = f (g x)", "g :: c -> a"),
            ("f :: [item] -> [item]\nf (x : ‸xs) = xs", "xs :: [item]"),
            ("‸f :: Int -> Int\nf x = x", "f :: Int -> Int"),
            ("f 0 = 1\n‸f n = n", "f :: Int -> Int"),
            ("f :: Int -> Bool -> Int\nf n ‸_ = n", "_ :: Bool"),
            ("f m = case m of Just ‸_ -> 1; Just 'c' -> 2; _ -> 3", "_ :: Char"),
            ("f m = case m of True -> 1; ‸_ -> 3", "_ :: Bool"),
            ("f [1, ‸_] = 0", "_ :: Int"),
            ("f ‸(x, 1) = not x", "(x, 1) :: Bool * Int"),
            ("f b = ‸if b then 1 {- no -} else\n  2", "if b then 1 else 2 :: Int"),
            ("main = (\"😀\", ‸'c')", "'c' :: Char"),
            ("main = «1 + 2» == 3", "1 + 2 :: Int"),
            ("main = 1 + «2 == 3»", "1 + 2 == 3 :: Bool"),
            ("main = «foldr (+) 0 »[1]", "foldr (+) 0 :: [Int] -> Int"),
            ("main = map «(\\x -> x < 1)» []", "\\x -> x < 1 :: Int -> Bool"),
            ("main = [1 | ‸_ <- \"ab\"]", "_ :: Char"),
            ("main = [‸x + 1 | x <- [1, 2]]", "x :: Int"),
            (
                "-- A shape.\ndata S = C Int | D\nf :: ‸S -> Int\nf _ = 1",
                "data S = C Int | D | A shape.",
            ),
            ("type Two a = a * a\nf :: ‸Two Int\nf = (1, 2)", "type Two a = a * a"),
            ("-- Of f.\nf x = let ‸y = 1 in y", "y :: Int"),
            ("f x = ‸y\n  where\n    -- Of y.\n    y = 1", "y :: Int | Of y."),
            ("main = 1 -- a comm‸ent", ""),
            ("main = 1\n‸\n", ""),
        ],
        said,
    );
}

#[test]
fn an_error_hides_no_more_than_it_must_and_nothing_false_is_shown() {
    table(
        &[
            ("oops = 1 +\n(a, ‸b) = (1, 'c')", "b :: Char"),
            ("oops = 1 +\n0 <+> ‸n = n + 1", "n :: Int"),
            ("oops = (1 +\nf ‸n = n + 1", "n :: Int"),
            ("f n = (‸n + 1, not 2)", "n :: Int | (provisional)"),
            ("f n = (n + 1, not ‸2)", "2 :: Int | `Bool` is needed here."),
            ("f n = ‸n + 1 +", "n :: Int | (provisional)"),
            ("f xs = if null ‸xs then", "xs :: [?1] | (provisional)"),
            ("f c = case ord ‸c of", "c :: Char | (provisional)"),
            ("f b = let n = (not ‸b in n", "b :: Bool | (provisional)"),
            ("f x = let ‸i y = y in (", "i :: forall a. a -> a"),
            ("f x = ‸z\n  where y = x +\n        z = 'c'", "z :: Char"),
            ("f s = ‸s ++ \"never closed", "s :: [?1] | (provisional)"),
            ("f :: Int -> Int\nf n = (n *\nmain = «f 1»", "f 1 :: Int"),
            ("f :: Char -> Int\nf ‸c = (", "c :: Char | (provisional)"),
            // None of these says that any type will do, or believes a guess.
            ("f ‸x = ", "An error leaves its type unknown."),
            ("‸f x = (succ x", "f :: Int -> ?1 | (provisional)"),
            ("‸f [] = []\nf (x : xs", "f :: [?1] -> [?2] | (provisional)"),
            ("f m = case ‸m\n  Just 'c' -> 1", "`Maybe Char` is needed here."),
            ("main = recfun ‸f\n  let x = 1 in x", "An error leaves its type unknown."),
            ("f ‸x = if x", "An error leaves its type unknown."),
            ("f ‸x = x then 1", "An error leaves its type unknown."),
            ("f x = (x +\n‸g y = f y", "g :: ?1 -> ?2 | (provisional)"),
            ("f :: Nope -> Int\nf _ = 1\n‸g y = f y", "g :: ?1 -> Int | (provisional)"),
            ("f :: (Int -> Int -> Int\nf ‸g = g", "An error leaves its type unknown."),
            ("main = not ‸nope", "`Bool` is needed here."),
            ("main = not ‸_", "_ :: Bool | (provisional)"),
        ],
        said,
    );
}

#[test]
fn a_comment_stays_text_in_markdown() {
    let mut editor =
        Editor::able(json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    let shown = said(editor.draw("-- <b>Is</b> `a * b`, not [this](x) *one*.\n‸one = 1"));
    assert_eq!(
        shown,
        "```minhs\none :: Int\n``` | \\<b\\>Is\\</b\\> `a * b`, not \\[this\\](x) \\*one\\*."
    );
}
