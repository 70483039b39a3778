//! Principal types, and the programs that must have none.

use minhs::Interpreter;

use crate::support::{assert_table, check, codes, or_codes};

#[test]
fn principal_types() {
    let mut minhs = Interpreter::new();
    let rows = [
        ("map fst", "forall a b. [a * b] -> [a]"),
        (r"\f g x -> f (g x)", "forall a b c. (a -> b) -> (c -> a) -> c -> b"),
        (r"\(a, b, c) -> ((a, b), c)", "forall a b c. a * (b * c) -> (a * b) * c"),
        ("(Inl 'a', Just [\"a\"])", "forall a. (Char + a) * Maybe [String]"),
        ("Just (Just not)", "Maybe (Maybe (Bool -> Bool))"),
        (r"let k = \x y -> x in (k 1 'a', k True ())", "Int * Bool"),
        (r"\x -> let f = \y -> (x, y) in (f 1, f ())", "forall a. a -> (a * Int) * (a * ())"),
        (r"\x -> let f = \y -> [x, y] in f", "forall a. a -> a -> [a]"),
        (r"\g -> let h = \y -> g y in h 1", "forall a. (Int -> a) -> a"),
        ("let (a, b) = ([], []) in (1 : a, 'c' : a, b)", "forall a. [Int] * (String * [a])"),
        ("letrec use = (i 1, i 'c'); i x = x in use", "Int * Char"),
        ("letrec e n = n == 0 || o (n - 1); o n = e n in o", "Int -> Bool"),
        ("recfun f x = f (f x)", "forall a. a -> a"),
        (r"\(x :: a) (y :: a) -> (x, y)", "forall a. a -> a -> a * a"),
        (r"\(x :: a) -> x + 1", "Int -> Int"),
        (r"let f (x :: a) = x in (f 1, f 'c')", "Int * Char"),
        ("(id :: _ -> Int)", "Int -> Int"),
        ("(`const` 1)", "forall a. a -> a"),
        ("f :: a -> b, x :: a |- f x", "b"),
        ("f :: forall a. a -> Set a |- (f 1, f)", "forall a. Set Int * (a -> Set a)"),
    ];
    assert_table(&rows, |text| or_codes(minhs.type_of(text)));
}

#[test]
fn ill_typed_terms() {
    let mut minhs = Interpreter::new();
    let rows = [
        (r"\f -> (f 'a', f ())", "mismatch"),
        (r"\g -> let h = g in (h 1, h 'c')", "mismatch"),
        (r"\x -> x : x", "infinite-type"),
        ("recfun f x = f", "infinite-type"),
        (r"\f x -> [f x, f]", "infinite-type"),
        ("letrec f x = const x (f 1, f 'c') in f", "mismatch"),
        ("(succ :: a -> a)", "too-general"),
        (r"\x -> (x :: a)", "too-general"),
        ("let f :: a -> a; f x = let y :: a = x in y in f", "too-general"),
        ("let f :: a; (f, g) = (1, 2) in f", "too-general"),
        ("let f = f in f", "unbound"),
        ("(1 :: Int Int)", "arity"),
        ("(id :: (forall a. a) -> Int)", "syntax"),
        ("_missing 1", "hole"),
    ];
    assert_table(&rows, |text| or_codes(minhs.type_of(text)));
}

#[test]
fn definitions_and_their_types() {
    let rows = [
        ("f :: key -> value -> key\nf k _ = k", "f :: forall key value. key -> value -> key"),
        ("f :: forall a. a -> a\nf x = let y :: a = x in y", "f :: forall a. a -> a"),
        ("f :: b -> _ -> b\nf x _ = x", "f :: forall b a. b -> a -> b"),
        (
            "f :: a -> Int\nf x = g x + f [x]\ng y = f (y, y)",
            "f :: forall a. a -> Int; g :: forall a. a -> Int",
        ),
        ("f :: Int -> Int\n(f, g) = (id, id)", "f :: Int -> Int; g :: forall a. a -> a"),
        ("data String = S\nf = (\"a\", S)", "f :: [Char] * String"),
        ("type String = [Char]\nf = \"a\"", "f :: String"),
        ("(<+>) a b = a ++ b", "(<+>) :: forall a. [a] -> [a] -> [a]"),
        ("data Maybe = No\nf = lookup 1 []\ng = No", "f :: forall a. Maybe a; g :: Maybe"),
        // A type that rests on an ill-typed definition is left out, unless a signature is between.
        ("a = 1 + True\nb = a\nc :: Int\nc = a\nd = c", "c :: Int; d :: Int"),
    ];
    assert_table(&rows, |text| {
        check(text).definitions().iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
    });
}

#[test]
fn missing_and_unreachable_cases() {
    let rows = [
        ("f [] = 0; f [_, _] = 1; f (_ : _ : _) = 2", "there is no case for `f [_]`"),
        ("f True True = 0; f False _ = 1", "there is no case for `f True False`"),
        (
            "f (Just (Inl _), _) = 0; f (Nothing, _) = 1",
            "there is no case for `f (Just (Inr _), _)`",
        ),
        ("f n = case n of 0 -> 0; 1 -> 1", "there is no case for `2`"),
        ("f \"\" = 0; f ('a' : _) = 1", "there is no case for `f ('b' : _)`"),
        ("f n | n > 0 = 1", "there is no case for `f _`"),
        ("f n | n > 0 = 1 | otherwise = 2", ""),
        ("f n | n > 0 = 1\nf _ = 2", ""),
        ("f () (a, b) xs@_ = 1", ""),
        ("f [] = 0; f (_ : _) = 1; f [_] = 2", "this case can never be reached"),
        ("f 1 = 0; f 1 = 1; f _ = 2", "this case can never be reached"),
    ];
    assert_table(&rows, |text| check(text).diagnostics().iter().map(|it| it.message()).collect());
}

#[test]
fn each_independent_error_is_reported_once() {
    let rows = [
        ("main = (1 + True, not 'c')", "mismatch mismatch"),
        ("main = ['a', 1, 2, 3, 4]", "mismatch"),
        ("main = (nope, nope, other)", "unbound unbound"),
        ("f x = x + True\na = f 1\nb = not (f 'c')", "mismatch"),
        ("f x = (_, x + 'c', y)", "hole mismatch unbound"),
        ("import Data.Map (empty)\nmain = empty", "unbound"),
        ("module Main\nf x = x\nmain = f 1", "syntax"),
        ("type Name = [\nf :: Name -> String\nf n = n", "syntax"),
        ("data T a = L | N T a T\nf (N l _ r) = N r 0 l", "arity"),
        ("f 0 = 0\nf 1 y = 1\nf 2 y = 2\nmain = f 1 2", "arity"),
        ("f x == x + 1\nmain = f 1", "unbound"),
        ("f 0 = 0\nf -1 = 1\nmain = f 1", "syntax"),
    ];
    assert_table(&rows, |text| codes(check(text).diagnostics()));
}
