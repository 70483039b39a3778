//! Words, operators, layout and semicolons, judged by the value of the program.

mod causes;

use minhs::Interpreter;

use crate::support::{assert_table, check, codes, or_codes, run};

#[test]
fn words() {
    let mut minhs = Interpreter::new();
    let rows = [
        ("0xfF + 0o17 + 007", "277"),
        (r"['\n', '\'', '\\', '\65', '\x42', 'é']", r#""\n'\\ABé""#),
        (r#""a\"b\1234\&5""#, r#""a\"bӒ5""#),
        (r#""\1\&2""#, r#""\1\&2""#),
        ("1 {- a {- nested -} comment -} + 2 -- and one more", "3"),
        ("let größe' = 1; empty? = 2; _x = 3 in größe' + empty? + _x", "6"),
        ("(λx. λy → x × y) 2 3", "6"),
        (r"(\x.\y.x) 1 2", "1"),
        ("(id :: ∀a. a → a) 1", "1"),
        ("(id :: forall 'a. 'a -> 'a) 'a'", "'a'"),
        ("1.5", "syntax"),
        (r#""\q""#, "syntax"),
        ("'ab'", "syntax"),
        ("{- open", "syntax"),
    ];
    assert_table(&rows, |text| or_codes(minhs.eval(text)));
}

#[test]
fn operators() {
    let mut minhs = Interpreter::new();
    let rows = [
        ("20 - 5 - 3", "12"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("-9 / 2 * 2", "-8"),
        ("3 * -2 ^ 2", "-12"),
        ("- - 3", "3"),
        ("1 + 9 `div` 2", "5"),
        ("0 : [1] ++ 2 : [3]", "[0, 1, 2, 3]"),
        ("[[1, 2]] !! 0 !! 1 ^ 2", "4"),
        ("succ . negate . succ $ 1 + 1", "-2"),
        ("1 < 2 `eq` True && 1 `max` 2 + 1 `eq` 3", "True"),
        ("True || False && False", "True"),
        (
            "((- 1), (1 -) 3, (/ 2) 9, (`mod` 4) 9, (-) 5 1, (: []) 1)",
            "(-1, (-2, (4, (1, (4, [1])))))",
        ),
        (r"flip map [1] \x -> x + 1", "[2]"),
        ("2 * let x = 1 in x + 1", "4"),
        ("let a <> b = a - b; x `less` y = x - y in 9 <> 1 `less` 2", "6"),
        ("x * y where x = y + 1; y = 2", "6"),
        ("1 == 1 == True", "syntax"),
        ("[1, 3, 5 .. 9]", "syntax"),
    ];
    assert_table(&rows, |text| or_codes(minhs.eval(text)));
}

#[test]
fn layout() {
    let rows = [
        ("f x =\n  case x of\n    0 -> 1\n    -1 -> 2\n    _ -> 3\nmain = f (-1)", "2"),
        ("f x = case x of\n0 -> 1\n_ -> 2\nmain = f 1", "2"),
        ("f x = case x of 0 -> 1\n  _ -> 2\nmain = f 1", "2"),
        ("main = let a = 1\n           b = 2\n       in a + b", "3"),
        ("main = 1\n+ 2", "3"),
        ("main = if True\nthen 1\nelse 2", "1"),
        ("main = (case 1 of x -> x, if True then case 2 of y -> y else 3)", "(1, 2)"),
        ("f x = case x of\n    0 -> y\n    _ -> 0\n  where y = 7\nmain = f 0", "7"),
        (
            "f x\n  | x > 0 = case x of\n      1 -> 10\n      _ -> 20\n  | otherwise = 30\n\
             main = map f [0, 1, 2]",
            "[30, 10, 20]",
        ),
        ("main = a\n  where\n    a = b\n      where b = c\n    c = 4", "4"),
        (
            "f p q = case p of\n  True -> case q of\n    True -> 1;\n    False -> 2;\n  \
             False -> 3;\nmain = f False True;",
            "3",
        ),
        ("main = letrec { a = b; b = 1; } in let { c = a } in c", "1"),
        ("{ a = 1; main = a }", "1"),
        ("  a = 1\n  main = a", "1"),
        ("main =\n\tlet a = 1\n\t    b = 2\n\tin a + b", "3"),
        ("let a = 2\nmain = a", "2"),
        ("f x = x\n  where\n\nmain = f 1", "1"),
        ("f x = y where\ny = x\nmain = f 1", "1"),
    ];
    assert_table(&rows, run);
}

#[test]
fn a_course_program_means_the_same_however_it_is_indented() {
    let program = "main :: Int = let f :: (Int -> Int -> Int) = \
        recfun f :: Int -> Int -> Int x = recfun g y = \
        case Inl x of Inl a -> case Inr y of Inl b -> b ; Inr c -> a - c ; ; Inr d -> f d d ; ; \
        z = f 9 ; in z 4 ;";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let gap = |random: &mut fastrand::Rng| {
            if random.u8(..3) == 0 {
                format!("\n{}", " ".repeat(random.usize(..6)))
            } else {
                " ".into()
            }
        };
        let text: String =
            program.split(' ').map(|word| word.to_string() + &gap(&mut random)).collect();
        assert_eq!(run(&text), "5", "\n{text}");
    }
}

#[test]
fn definitions() {
    let rows = [
        ("f :: Int -> Int x = x + 1; main = f 1", "2"),
        ("data C = R; f :: Int -> C n = R; main = f 1", "R"),
        ("f :: (Int -> Maybe Int) n = Just n; main = f 1", "Just 1"),
        ("a, b :: Int\na = 1\nb = 2\nmain = a + b", "3"),
        ("main = a + c where\n  a, b, c :: Int\n  a = 1\n  b = 2\n  c = b", "3"),
        ("(a, b : _) = (1, [2])\nmain = a + b", "3"),
        ("(x : _) +++ ys = x : ys\nmain = [1] +++ [2]", "[1, 2]"),
        ("main = (letfun f n = if n == 0 then 0 else f (n - 1)) 3", "0"),
        ("main = let x :: Int; x = 1; x :: Bool; x = True in x", "True"),
        ("main = let rec n = n + 1 in rec 1", "2"),
        ("type True = 1\nmain = type True", "1"),
        ("data T = A | B deriving Show\nmain = B", "B"),
        ("f 0 = 1\nf a b = 2\nmain = 1", "arity"),
        ("f 0 = 1\nmain = 1\nf n = 2", "duplicate"),
        ("f :: Int\nf :: Int\nf = 1", "duplicate"),
        ("f :: Int\nmain = f", "unbound"),
    ];
    assert_table(&rows, run);
}

#[test]
fn a_signature_may_have_a_context_that_holds_of_every_type() {
    let rows = [
        ("same :: Eq a => a -> a -> Bool; same = eq; main = same 'a' 'a'", "True"),
        ("f :: (Ord a, Show b) => a -> b -> String; f _ = show; main = f () 1", "\"1\""),
        ("f :: forall a. Eq a => Show a => a -> a; f x = (x :: a); main = f 1", "1"),
        ("f :: (Eq a) => a -> Int x = 1; main = f ()", "1"),
        ("main = let g :: () => Int; g = 2 in (id :: Ord a => a -> a) g", "2"),
        ("f :: Eq a => a -> a; f x = x + 1; main = 1", "too-general"),
        ("a => b = a - b; main = 3 => 1", "2"),
    ];
    assert_table(&rows, run);
}

#[test]
fn a_syntax_error_spoils_only_its_own_item() {
    let rows = [
        ("a = [1,\nb = )\nc = a + b + True", "syntax syntax mismatch"),
        ("a = let x = 1\nb = let y = 2 in y\nc = not b", "syntax mismatch"),
        ("data T = A | \nf A = 1\ng :: T -> Int\ng = f", "syntax"),
        ("f :: Int -> Int\nf x = if x\nmain = f 1", "syntax"),
        ("a = \"open\nb = a", "syntax"),
        ("a = case 1 of\nb = 2", "syntax"),
    ];
    assert_table(&rows, |text| codes(check(text).diagnostics()));
}
