//! A snapshot of every kind of diagnostic, each under the program that causes it.

use minhs::{Interpreter, Options, Source};

use crate::support::{assert_table, check, codes, source};

/// What loading each program reports, and then what running its `main` does.
fn reports(programs: &[&str]) -> String {
    let report = |program: &&str| {
        let mut options = Options::default();
        options.max_memory = 8 << 20;
        let mut minhs = Interpreter::with_options(options);
        let report = minhs.load(&source(program));
        let mut text: String = report.diagnostics().iter().map(ToString::to_string).collect();
        if report.is_ok() && program.contains("main") {
            text += &minhs.eval("main").unwrap_err().to_string();
        }
        assert!(!text.is_empty(), "nothing is wrong with {program}");
        format!(
            "{}\n{text}\n",
            program.lines().map(|line| format!("> {line}")).collect::<Vec<_>>().join("\n")
        )
    };
    programs.iter().map(report).collect()
}

#[test]
fn syntax() {
    insta::assert_snapshot!(reports(&[
        "a = sum [1,\n  2 * (3 + 4]",
        "a = (1 + 2",
        "a = 1 + 2)",
        "a = 1 + * 2",
        "a = if True then 1",
        "a = let b = 1",
        "a = case 1 of",
        "a = 1 else 2",
        "f x -> x",
        "f :: Int ->",
        "data tree = Leaf",
        "a = 1\n  b = 2",
        "a = 0 < 1 < 2",
        "a = \"open",
        "a = 1 {- open",
        "a = '\\z'",
        "a = 2.5",
        "a = 1_000",
        "f x\n  | x > 0 -> 1",
        "f x\n  | x > 0 = 1\n  otherwise = 0",
        "f x = case x\n  0 -> 1",
        "f xs =\n  map (y -> y) xs",
        "f x = y\n  were y = x",
        "a = let x == 1 in x",
        "f -1 = 0",
        "a = 3 − 1",
        "a = ‘x’",
        "a = 1 § 2",
    ]));
}

#[test]
fn habits() {
    insta::assert_snapshot!(reports(&[
        "a = fun x y -> x",
        "f l = match l with [] -> 0",
        "a = let rec f n = f n in 0",
        "a = [1; 2]",
        "f (h :: t) = length t",
        "f h t = h :: t",
        "f :: Num a => a -> Bool",
        "f n = if n = 0 then 1 else n",
        "f n = n != 0",
        "a = (+ 1 2)",
        "(define (f x) x)",
        "// a comment",
    ]));
}

#[test]
fn scope() {
    insta::assert_snapshot!(reports(&[
        "f items = revrese itmes",
        "a = Nothng",
        "a = let loop n = loop n in 0",
        "a = let b = c; c = 1 in b",
        "a = (let b = 1 in b) + b",
        "Double x = x * 2",
        "f :: Int",
        "a :: Boool = True",
        "data Box = Box item",
        "a = 1\na = 2",
        "same x x = True",
        "data T = A | A",
    ]));
}

#[test]
fn arity() {
    insta::assert_snapshot!(reports(&[
        "a = not True False",
        "f Just = 1",
        "a :: Maybe = Nothing",
        "f 0 = 0\nf a b = 1"
    ]));
}

#[test]
fn mismatch() {
    insta::assert_snapshot!(reports(&[
        "a = replicate 2 'a' ++ 'b'",
        "f n = if n + 1 then 1 else 0",
        "f n =\n  case n of\n    0 -> \"none\"\n    1 -> 1\n    _ -> \"many\"",
        "a = [1, 'b', 3]",
        "f n = (n + 1, n * 2, length n)",
        "f n = case n - 1 of 0 -> 0; [] -> 1",
        "f :: Int -> Bool\nf n = n",
        "f :: Int\nf n = n",
        "a = 2 (3 + 4)",
        "a = 1 + max 2",
        "a = take \"abc\" 2",
        "a = \\f -> (f 1, f 'c')",
        "f :: (Int * Int -> [Int]) -> Maybe (Char * Bool) -> Int * Char -> Int\nf _ _ _ = 0\n\
         g :: (Int * Int -> [Int]) -> Maybe (Char * Bool) -> Int * Bool -> Int\ng = f",
        "data Maybe a = Nothing | Just a\nf :: Maybe Int\nf = lookup 1 []",
    ]));
}

#[test]
fn ideas() {
    insta::assert_snapshot!(reports(&[
        "f xs = xs : xs",
        "f :: key -> key\nf k = k + 1",
        "f :: a -> a\nf x = (x :: a)",
        "f :: Int -> Int\nf 0 = True\nf _ = False",
        "f c = c == 'a' || c == 'b'",
        "f x = let y :: a = x in y",
        "f limit xs = filter _ (limit + 1 : xs)",
        "f :: a -> [a] -> [a]\nf x xs = _rest",
    ]));
}

#[test]
fn warnings() {
    let legacy = Interpreter::new()
        .check(&Source::from_reader("test.mhs", &b"a = \"caf\xe9\""[..]).unwrap());
    let coverage =
        reports(&["f [] = 0\nf [x] = x", "f n | n > 0 = 1", "f m = case m of _ -> 0; Just n -> n"]);
    insta::assert_snapshot!(coverage + &legacy.diagnostics()[0].to_string());
}

#[test]
fn run_time() {
    insta::assert_snapshot!(reports(&[
        "main = 1 + car []",
        "main = 10 / (5 - 5)",
        "f 0 True = 1\nf _ False = 2\nmain = f (-1) True",
        "main = error \"not \\27[31mtoday\"",
        "total = total + 1\nmain = total",
        "grow xs = grow (0 : xs)\nmain = length (grow [])",
        "main = length [1 .. 10 ^ 12]",
        "f0 x = (x, x)\nf1 x = f0 (f0 (f0 (f0 (f0 x))))\nf2 x = f1 (f1 (f1 (f1 x)))",
    ]));
}

#[test]
fn a_long_line_is_cropped_and_keeps_its_number() {
    let program = format!(
        "\n\n\n\n\n\n\n\n\n\na = \"\x1b[2J\u{202e}\" ++ {}1{}",
        "\"x\" ++ ".repeat(40),
        " ++ \"y\"".repeat(40)
    );
    insta::assert_snapshot!(
        Interpreter::new().check(&source(&program)).diagnostics()[0].to_string()
    );
}

#[test]
fn the_location_is_the_blamed_place_whatever_the_file_is_called() {
    let long = format!("a = 1\nb = {}True", "1 + ".repeat(60));
    for (name, text, place) in
        [("<unknown>", "a = not 1", "1:9"), ("x:1:1", &long, "2:245"), ("", "nope", "1:1")]
    {
        let drawn = Interpreter::new().check(&Source::new(name, text)).diagnostics()[0].to_string();
        assert_eq!(drawn.lines().nth(1).unwrap().trim(), format!("╭─[ {name}:{place} ]"));
    }
}

#[test]
fn no_type_is_given_that_rests_on_one_that_could_not_be_read() {
    let rows = [
        ("data T = A |\ng :: T -> T\ng x = x\nh = g\nk = 1", "k"),
        ("h = g\ng :: Nope -> Int\ng x = 1\nk = 1", "k"),
        ("h = g\ng :: Maybe -> Int\ng x = 1", ""),
        ("data T = A |\ng = (id :: T -> T)\nh (x :: T) = x\nk = h", ""),
        ("data T = A |\ng :: T -> _\ng x = x", ""),
        ("data T = A |\ng :: T -> T\ng x = x\nk :: Int\nk = const 1 g\nm = k", "k m"),
        ("g :: Int -> Int\ng x = True\nh = g", "h"),
    ];
    assert_table(&rows, |text| {
        check(text).definitions().iter().map(|it| it.name()).collect::<Vec<_>>().join(" ")
    });
}

#[test]
fn scala_and_ml_are_warned_of_unless_their_keywords_are_used_as_names() {
    let rows = [
        ("def square(x) = x * x", "to define `square`, write `square x = …`"),
        ("def add(a, b) = a + b", "to define `add`, write `add (a, b) = …`"),
        ("f = let val a = 1 in 2", "to define `a`, write `a = …`"),
        ("fun same x = x", "to define `same`, write `same x = …`"),
        ("fun f x = f x", ""),
        ("fun acc x = acc + x", ""),
        ("val a = a; main = val 1", ""),
        ("val = 1; f def = 2", ""),
    ];
    assert_table(&rows, |text| {
        check(text).diagnostics().iter().filter_map(|it| it.help()).collect()
    });
}

#[test]
fn one_slip_is_one_error_with_advice_that_fits() {
    let rows = [
        ("data Word = String\ng :: Word -> Int\ng w = length w", "write `type Word = String`"),
        ("a = 1 + snd (1, 2, 3)", "its `snd` is a pair"),
        ("g [] = 0\ng (n : l)", "it needs `=` and a result"),
        ("g n = n == 1 or n == 2", "write `||` for `or`"),
        ("g :: [] -> Int\ng l = 0", "write `[Int]` or `[a]`"),
        ("g :: m a -> Int\ng l = 0", "name the type"),
        ("g :: Bool Int -> Int\ng b n = n", "an `->` or some brackets may be missing"),
        ("g :: Double -> Double\ng n = n", "whole numbers only"),
        ("data T = A Maybe Int", "write `Maybe Int`, in brackets if it is a field"),
        ("type T = A | B\ng A = B", "write `data`"),
        ("data T = E | N T T\ng E = 0\ng N l r = 1", "need brackets: `(N l r)`"),
        ("g Just n = n\ng Nothing = 0", "need brackets: `(Just n)`"),
        ("Sum :: Int -> Int\nSum 0 = 0\nSum n = n + Sum (n - 1)", "starts with a small one"),
        ("g n\n  | n > 0 = m\n  where m = 1\n  | otherwise = 2", "after the last guard"),
        ("g n = n // 2", "to divide"),
        ("g n = 1 if n > 0 else 2", "write `if c then a else b`"),
        ("a = [n for n in [1]]", "a comprehension is written"),
        ("g l = zip l [2 ..]", "write `[2 .. n]`"),
        ("a = \"one\\\n  \\two\"", "join the next part with `++`"),
        ("a = foldr (==) True [False]", "write `eq`"),
        ("a = minimum \"abc\"", "`import Compare`"),
        ("a = pred 'b'", "`chr (pred (ord c))`"),
        ("g [] = []\ng (n : l) = filter (< n) l\na = g \"ab\"", "`import Compare`"),
    ];
    for (text, advice) in rows {
        let report = check(text);
        let [only] = report.diagnostics() else { panic!("{text}\n{:?}", report.diagnostics()) };
        assert!(only.help().is_some_and(|help| help.contains(advice)), "{only}");
    }
}

#[test]
fn advice_is_not_given_where_it_would_be_false() {
    let rows = [
        ("g :: Int -> Int\ng n = n == 0", "only `Int`"),
        ("g n = (n < 1) + 1", "only `Int`"),
        ("a = not (max 1 2)", "only `Int`"),
        ("a = maximum 1 2", "only `Int`"),
        ("a = if succ 1 then 1 else 2", "only `Int`"),
        ("a = let ends = 3 in end + 1", "leave it out"),
        ("data P = P Int, Int", "A | B"),
        ("data T a = a | E", "write `A`"),
        ("g l = map (gs !! i) l where gs = [succ]", "a function is needed"),
        ("g b = 1 < length (filter or b) < 3", "`||`"),
        ("g True a b = a\ng False b = b", "(True a)"),
    ];
    for (text, advice) in rows {
        let report = check(text);
        assert!(
            report.diagnostics().iter().all(|it| !it.help().unwrap_or("").contains(advice))
                && !report.is_ok(),
            "{text}"
        );
    }
}

#[test]
fn a_guard_is_sure_to_hold_only_if_it_is_true() {
    let rows =
        [("otherwise = False", ""), ("otherwise = True", "unreachable"), ("", "unreachable")];
    assert_table(&rows, |line| {
        codes(check(&format!("{line}\ng n | otherwise = 1\ng _ = 2")).diagnostics())
    });
}

#[test]
fn an_error_that_haskell_would_not_meet_says_why_it_is_met() {
    let rows = [
        ("main = fromMaybe (error \"none\") (Just 1)", "MinHS is strict"),
        ("g a b | b == 0 = 0 | otherwise = q where q = a / b\nmain = g 1 0", "MinHS is strict"),
        ("main = 1 + 1 / 0", ""),
    ];
    assert_table(&rows, |text| {
        let mut minhs = Interpreter::new();
        minhs.load(&source(text));
        let error = minhs.eval("main").unwrap_err();
        error.diagnostics()[0].help().unwrap_or("").split(',').next().unwrap().into()
    });
}
