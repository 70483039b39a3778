//! Values, the order of evaluation, and the prelude.

use minhs::Interpreter;

use crate::support::{assert_table, converse, or_codes, run, source};

fn assert_values(rows: &[(&str, &str)]) {
    let mut minhs = Interpreter::new();
    assert_table(rows, |text| {
        minhs.eval(text).unwrap_or_else(|error| error.diagnostics()[0].message().into())
    });
}

#[test]
fn integers_cross_the_size_of_a_word_unnoticed() {
    assert_values(&[
        (
            "let n = 2 ^ 62 - 1 in (n + 1, n + 1 - 1 == n, -n - 2)",
            "(4611686018427387904, (True, -4611686018427387905))",
        ),
        (
            "let n = -(2 ^ 62) in (n / -1, n % -1, -n, n * n > 0)",
            "(4611686018427387904, (0, (4611686018427387904, True)))",
        ),
        ("3037000500 * 3037000500", "9223372037000250000"),
        ("case 10 ^ 20 of 100000000000000000000 -> 1; _ -> 0", "1"),
        ("sort [2 ^ 70, 1, -(2 ^ 70)] `eq` [-(2 ^ 70), 1, 2 ^ 70]", "True"),
        (
            "map (\\(a, b) -> [div a b, mod a b, quot a b, rem a b]) [(7, -2), (-7, -2), (-6, 2)]",
            "[[-4, -1, -3, 1], [3, -1, 3, -1], [-3, 0, -3, 0]]",
        ),
        ("2 ^ 80 % 0", "division by zero"),
    ]);
}

#[test]
fn values_print_as_they_are_typed() {
    assert_values(&[
        ("(Just (-1), [Inl (Just 'a'), Inr ()])", "(Just (-1), [Inl (Just 'a'), Inr ()])"),
        ("(\"\", tail [1], Just \"\", [[\"\"]])", "(\"\", ([], (Just \"\", [[\"\"]])))"),
        ("(show \"\", map show [\"\"], show [(1, 'a')])", r#"("\"\"", (["\"\""], "[(1, 'a')]"))"#),
        ("(Just, (+) 1, Just succ)", "(<function>, (<function>, Just <function>))"),
        ("[chr 27, chr 8238]", r#""\27\8238""#),
    ]);
}

#[test]
fn evaluation_is_strict_and_from_the_left() {
    assert_values(&[
        ("const 1 (error \"argument\")", "argument"),
        ("(error \"function\") (error \"argument\")", "function"),
        ("error \"left\" > error \"right\"", "left"),
        ("error \"head\" : error \"tail\"", "head"),
        ("let unused = error \"let\" in 1", "let"),
        ("const 1 (+ error \"section\")", "section"),
        ("(\\x -> error \"first\") 1 (error \"second\")", "first"),
        ("(True || error \"no\", False && error \"no\")", "(True, False)"),
        ("letrec a = f 1; f n = if n == 0 then 5 else b; b = f 0 in a", "5"),
        ("letrec (p, q) = (\\n -> if n == 0 then 0 else q n, \\n -> p (n - 1)) in p 3", "0"),
        ("letrec xs = 1 : xs in 0", "the value of `xs` depends on itself"),
        ("take 3 (recfun xs = 1 : 2 : xs)", "[1, 2, 1]"),
        ("recfun xs = 1 : xs", "this value contains itself, so printing it would never end"),
        ("recfun xs = 1 : map succ xs", "the value of `xs` depends on itself"),
    ]);
}

#[test]
fn the_prelude() {
    assert_values(&[
        (
            "(swap (1, 'a'), curry fst 1 2, uncurry (-) (3, 1), either succ ord (Inr \
             'a'), flip (-) 1 3)",
            "(('a', 1), (1, (2, (97, 2))))",
        ),
        ("(car (cdr (cons 1 (cons 2 nil))), null? nil, pair? nil)", "(2, (True, False))"),
        (
            "[init \"abc\", [last \"abc\"], reverse \"abc\", take 2 \"abc\", drop 2 \
             \"abc\", take (-1) \"a\", drop 9 \"a\"]",
            r#"["ab", "c", "cba", "ab", "c", "", ""]"#,
        ),
        (
            "(foldl (-) 0 [1, 2], foldr (-) 0 [1, 2], concat [[1], [], [2]], concatMap \
             show [1, 22])",
            "(-3, (-1, ([1, 2], \"122\")))",
        ),
        (
            "(takeWhile odd [1, 2, 3], dropWhile odd [1, 2, 3], span even [1])",
            "([1], ([2, 3], ([], [1])))",
        ),
        (
            "(unzip (zip [1, 2] \"abc\"), zipWith max [1, 5] [2, 3], replicate 2 ())",
            "(([1, 2], \"ab\"), ([2, 5], [(), ()]))",
        ),
        (
            "[elem 2 [1], all odd [], any odd [2, 3], and [False], or [True], 1 `neq` 2]",
            "[False, True, True, False, True, True]",
        ),
        (
            "[sum [], product [2, 3], maximum [1, 3, 2], minimum [2, 1], gcd (-4) 6, abs \
             (-1), min 1 2, pred 0, 0 ^ 0]",
            "[0, 6, 3, 1, 2, 1, 1, -1, 1]",
        ),
        (
            "sortBy (\\a b -> compare (fst a) (fst b)) [(2, 'a'), (1, 'b'), (2, 'c'), (1, 'd')]",
            "[(1, 'b'), (1, 'd'), (2, 'a'), (2, 'c')]",
        ),
        (
            "(nub [3, 1, 3, 2, 1], [3 .. 1], maybe 0 succ Nothing, fromMaybe 0 (lookup \
             'b' [('b', 1)]))",
            "([3, 1, 2], ([], (0, 1)))",
        ),
        (
            "[compare Nothing (Just 1), compare [2] [1, 3], compare (Inl 9) (Inr 0), \
             compare False False]",
            "[LT, GT, LT, EQ]",
        ),
        (
            "(words \" a \\t b\\n\", unwords [\"\", \"a\"], lines \"a\\n\\nb\\n\", \
             unlines [\"a\"])",
            r#"(["a", "b"], (" a", (["a", "", "b"], "a\n")))"#,
        ),
        ("[1] !! 1", "`!!` was given an index outside the list"),
        ("2 ^ -1", "`^` was given a negative exponent"),
        ("chr (-1)", "`chr` was given a number that is no character's code"),
        ("Just id `eq` Just id", "functions cannot be compared"),
    ]);
}

#[test]
fn every_prelude_name_has_a_doc_comment() {
    let listed = converse(":browse prelude");
    let lines: Vec<&str> = listed.lines().collect();
    assert!(lines.len() > 180);
    for entry in lines.chunks(2) {
        assert!(entry[1].starts_with("  "), "{}", entry[0]);
    }
}

#[test]
fn shadowing_does_not_change_the_prelude() {
    let rows = [
        ("foldl = 0\nmain = sum [1, 2]", "3"),
        ("enumFromTo = 0\nmain = [1 .. 2]", "[1, 2]"),
        (
            "data Ordering = EQ | LT\nmain = (sort [2, 1], eq 1 1, compare LT EQ)",
            "([1, 2], (True, GT))",
        ),
        ("data B = True | False\nmain = if 1 < 2 then False else True", "False"),
        ("a + b = a * b\nmain = (2 + 3, succ 2)", "(6, 3)"),
        ("head (_ : x : _) = x\nmain = let xs = [1, 2] in head xs + 0", "2"),
    ];
    assert_table(&rows, run);
}

#[test]
fn a_run_time_error_points_at_the_users_own_code() {
    let rows = [
        ("main = 1 + car []", "car []"),
        ("f xs = head xs\nmain = f []", "head xs"),
        ("f xs = head xs + 1\nmain = f []", "head xs"),
        (
            "main = (last . filter (\\x -> length [x] > 1)) [1]",
            "(last . filter (\\x -> length [x] > 1)) [1]",
        ),
        ("main = map (\\x -> 1 / x) [0]", "1 / x"),
        ("main = zipWith (/) [1] [0]", "zipWith (/) [1] [0]"),
        ("main = 7 `mod` 0", "7 `mod` 0"),
        ("main = case 1 of 2 -> 3", "case 1"),
    ];
    assert_table(&rows, |text| {
        let mut minhs = Interpreter::new();
        minhs.load(&source(text));
        text[minhs.eval("main").unwrap_err().diagnostics()[0].range()].to_string()
    });
}

#[test]
fn a_failure_changes_nothing() {
    let mut minhs = Interpreter::new();
    assert!(minhs.load(&source("a = 1\nfails = error \"no\"")).is_ok());
    assert!(!minhs.load(&source("data T = T\na = 2\nb = a + T")).is_ok());
    assert_table(&[("a", "1"), ("b", "unbound"), ("T", "unbound"), ("fails", "runtime")], |text| {
        or_codes(minhs.eval(text))
    });
    assert_eq!(minhs.eval("fails").unwrap_err().diagnostics()[0].message(), "no");
}
