//! Fixes: what they make of the user's text, and that every one of them holds.

use minhs::Interpreter;
use serde_json::Value;

use crate::mutants::{mutants, words};
use crate::slips::slips;
use crate::support::{assert_table, converse, source};

fn diagnostics(minhs: &mut Interpreter, text: &str) -> Vec<Value> {
    let mut report: Value = serde_json::from_str(&minhs.check(&source(text)).to_json()).unwrap();
    serde_json::from_value(report["diagnostics"].take()).unwrap()
}

fn offset(span: &Value, end: &str) -> usize {
    span[end].as_u64().unwrap() as usize
}

fn applied(text: &str, fix: &Value) -> String {
    let (mut fixed, mut from) = (String::new(), 0);
    for edit in fix["edits"].as_array().unwrap() {
        fixed =
            fixed + &text[from..offset(&edit["span"], "start")] + edit["text"].as_str().unwrap();
        from = offset(&edit["span"], "end");
    }
    fixed + &text[from..]
}

/// A program after the first fix of its first diagnostic.
pub fn first_fix(text: &str) -> Option<String> {
    let fix = diagnostics(&mut Interpreter::new(), text).first()?["fixes"].get(0)?.clone();
    Some(applied(text, &fix))
}

/// The titles of the fixes of a program's first diagnostic. A certain one ends with `!`.
fn titles(text: &str) -> String {
    let first = diagnostics(&mut Interpreter::new(), text).remove(0);
    let title = |fix: &Value| {
        let mark = if fix["certain"] == true { "!" } else { "" };
        format!("{}{mark}", fix["title"].as_str().unwrap())
    };
    Vec::from_iter(first["fixes"].as_array().unwrap().iter().map(title)).join(" | ")
}

fn assert_fixes(rows: &[(&str, &str)]) {
    assert_table(rows, |text| first_fix(text).unwrap_or("none".into()));
}

/// Checks each fix of each diagnostic of a program, and returns how many there were.
fn check_fixes(minhs: &mut Interpreter, text: &str) -> usize {
    let before = diagnostics(minhs, text);
    let count = |all: &[Value], field: &str, value: &Value| {
        all.iter().filter(|it| it[field] == *value).count()
    };
    let fixes = before
        .iter()
        .flat_map(|it| it["fixes"].as_array().unwrap().iter().map(move |fix| (it, fix)));
    let check = |&(diagnostic, fix): &(&Value, &Value)| {
        let fixed = applied(text, fix);
        let (after, story) = (diagnostics(minhs, &fixed), format!("{text}\nfixed to\n{fixed}"));
        let (message, syntax, unbound) =
            (&diagnostic["message"], "syntax".into(), "unbound".into());
        assert!(
            count(&after, "message", message) < count(&before, "message", message),
            "it stays: {story}"
        );
        assert!(
            count(&after, "code", &syntax) <= count(&before, "code", &syntax),
            "it does not read: {story}"
        );
        assert_eq!(
            fixed.matches("-- note").count(),
            text.matches("-- note").count(),
            "a comment is lost: {story}"
        );
        // Names in what could not be read have not been looked up yet.
        let is_new_name = count(&after, "code", &unbound) > count(&before, "code", &unbound);
        assert!(
            !is_new_name || diagnostic["code"] == syntax,
            "it names what is not there: {story}"
        );
        let is_only_clash =
            before.len() == 1 && diagnostic["code"] == "mismatch" && !text.contains("main");
        let is_signature = message.as_str().unwrap().starts_with("the signature");
        let is_alone = is_only_clash
            && !is_signature
            && after.iter().any(|it| it["span"] == diagnostic["span"]);
        assert!(
            !is_alone || after.iter().all(|it| it["severity"] == "warning"),
            "another takes its place: {story}"
        );
    };
    fixes.inspect(check).count()
}

#[test]
fn every_fix_reads_and_removes_its_error() {
    let (mut minhs, mut random) = (Interpreter::new(), fastrand::Rng::with_seed(12));
    // One mutant in so many is tried. Setting `MUTANTS` tries them all, which takes minutes.
    let share = std::env::var("MUTANTS").map_or(60, |_| 1);
    let mut programs: Vec<String> = slips().into_iter().map(|slip| slip.source).collect();
    for mutant in mutants().into_iter().filter(|_| random.usize(..share) == 0).collect::<Vec<_>>() {
        // The same slip among comments and odd spacing, and then a slip of the finger anywhere.
        let word = random.choice(words(&mutant.original)).unwrap();
        let typed = random
            .choice([
                "", "=", "->", "::", ";", "|", "lenght", "true", "“", "fun", "'ab'", "!=", "Jsut",
            ])
            .unwrap();
        programs.push(format!(
            "{}{typed}{}",
            &mutant.original[..word.start],
            &mutant.original[word.end..]
        ));
        programs.push(match random.usize(..4) {
            0 => mutant.source.replace('\n', " -- note é\r\n"),
            1 => mutant.source.replace(" (", "(").replace(", ", ","),
            2 => mutant.source.replace(" ++ ", " -- note\n            ++ "),
            _ => mutant.source,
        });
    }
    let fixes: usize = programs.iter().map(|program| check_fixes(&mut minhs, program)).sum();
    assert!(fixes > 200, "only {fixes} fixes were tried");
}

#[test]
fn a_fix_keeps_layout_and_comments() {
    assert_fixes(&[
        ("a = take  -- first\n  \"abc\"   {- n -} 2", "a = take  -- first\n  2   {- n -} \"abc\""),
        ("a = \"é\"\n  + \"b\"  -- joined", "a = \"é\"\n  ++ \"b\"  -- joined"),
        ("a = max(1,2)", "a = max 1 2"),
        ("f n = 1 + f n-1 : []", "none"),
        (
            "a = let down 0 = 0\n        down n = down (n - 1)\n    in down 3",
            "a = letrec down 0 = 0\n           down n = down (n - 1)\n    in down 3",
        ),
    ]);
}

#[test]
fn names_are_mended_wherever_they_stand() {
    assert_fixes(&[
        ("a = lenght [1] + lenght [2]", "a = length [1] + length [2]"),
        ("f items = itmes", "f items = items"),
        ("a = 7 `modulo` 2", "a = 7 `mod` 2"),
        ("a = append [1] [2]", "a = (++) [1] [2]"),
        ("a = foldr (**) 1 [2]", "a = foldr (^) 1 [2]"),
        ("a = 1 != 2", "a = 1 /= 2"),
        ("a = 2*-1", "a = 2* -1"),
        ("f (Jsut x) = x", "f (Just x) = x"),
        ("f (x :: xs) = length xs", "f (x : xs) = length xs"),
        ("f x xs = (x + 1) :: xs", "f x xs = (x + 1) : xs"),
        ("a :: Boool\na = True", "a :: Bool\na = True"),
        ("a :: Just Int\na = Just 1", "a :: Maybe Int\na = Just 1"),
        ("data B a = B a b", "data B a b = B a b"),
        ("f :: Int\nf n = n + 1", "f :: Int -> Int\nf n = n + 1"),
        ("half n :: Int -> Int\nhalf n = n / 2", "half :: Int -> Int\nhalf n = n / 2"),
        ("n : Int\nn = 3", "n :: Int\nn = 3"),
        ("a :: Boolean -> Boolean\na b = b", "a :: Bool -> Bool\na b = b"),
        ("data S = R int | Q int", "data S = R Int | Q Int"),
        ("g :: a -> a\ng n = n * n", "g :: Int -> Int\ng n = n * n"),
        ("a = all (n < 9) [1]", "a = all (\\n -> n < 9) [1]"),
        ("data W a = W ab", "data W a = W a"),
        ("x :: Maybe Maybe Int\nx = Nothing", "x :: Maybe (Maybe Int)\nx = Nothing"),
        ("f :: Eq a -> a -> a\nf x = x", "f :: Eq a => a -> a\nf x = x"),
        ("a = let ones = 1 : ones in 0", "none"),
        ("a = fmap succ [1]", "none"),
        ("a = Just 1 >>= Just", "none"),
    ]);
}

#[test]
fn what_haskell_or_python_would_take_is_mended_as_it_was_meant() {
    assert_fixes(&[
        ("g n = n * 2 == '1'", "g n = n * 2 == 1"),
        ("a = min (3 4)", "a = min 3 4"),
        ("a = foldl * 1 [2]", "a = foldl (*) 1 [2]"),
        ("g n = (n :: Num n => n) + n", "none"),
        ("g n = fromEnum (n == 1)", "none"),
        ("g n = n > 1 and odd n", "g n = n > 1 && odd n"),
    ]);
}

#[test]
fn syntax_with_a_sure_cure_is_mended() {
    assert_fixes(&[
        ("a = fun x -> x", "a = \\x -> x"),
        ("a = \\x => x", "a = \\x -> x"),
        ("a = map (x -> x) []", "a = map (\\x -> x) []"),
        ("a = [1; 2; 3]", "a = [1, 2, 3]"),
        ("a = “hi”", "a = \"hi\""),
        ("a = 'hi'", "a = \"hi\""),
        ("a = 7 'mod' 2", "a = 7 `mod` 2"),
        ("f n = if n = 0 then 1 else 2", "f n = if n == 0 then 1 else 2"),
        ("f n\n  | n = 0 = 1\n  | otherwise = 2", "f n\n  | n == 0 = 1\n  | otherwise = 2"),
        ("f n\n  | n > 0 = 1\n  | else = 2", "f n\n  | n > 0 = 1\n  | otherwise = 2"),
        ("f n\n  | n > 0 = 1\n  otherwise = 2", "f n\n  | n > 0 = 1\n  | otherwise = 2"),
        ("f n = case n of\n  0 = 1\n  _ = 2", "f n = case n of\n  0 -> 1\n  _ -> 2"),
        ("f x = y\n  were y = x", "f x = y\n  where y = x"),
        ("a = 1\n  b = 2", "a = 1\nb = 2"),
        ("a = let rec f n = f n in 0", "a = letrec f n = f n in 0"),
        ("f : Int -> Int\nf x = x", "f :: Int -> Int\nf x = x"),
        ("data T = Node T T\nsize (node l r) = 1", "data T = Node T T\nsize (Node l r) = 1"),
        ("a = [x | x in [1]]", "a = [x | x <- [1]]"),
        ("a = [x | x <- [1], x = 1]", "a = [x | x <- [1], x == 1]"),
        ("a = [x | x <- [1] y <- [2]]", "a = [x | x <- [1], y <- [2]]"),
        ("data P = P !Int !Int", "data P = P Int Int"),
        ("data Size = (Int, Int)", "type Size = (Int, Int)"),
        ("type Side = Up | Down", "data Side = Up | Down"),
        ("data Side = up | Down | left", "data Side = Up | Down | Left"),
        ("data Side = Up, Down", "data Side = Up | Down"),
        ("g n\n  n > 0 = 1\n  n <= 0 = 2", "g n\n  | n > 0 = 1\n  | n <= 0 = 2"),
        ("g :: Int -> Int\n  g n = n", "g :: Int -> Int\ng n = n"),
        ("g :: a list -> Int\ng l = 0", "g :: [a] -> Int\ng l = 0"),
        ("g :: (Num n, Show s) => n -> s -> n\ng n s = n", "g :: Int -> s -> Int\ng n s = n"),
        ("g = n -> n", "g = \\n -> n"),
        ("a = (1 + 2", "none"),
    ]);
}

#[test]
fn missing_cases_are_added_in_the_layout_of_the_others() {
    let rows = [
        ("f [] = 0 -- none\ng = 1", "f [] = 0 -- none\nf (_ : _) = …\ng = 1"),
        ("f 0 True = 0\r\nf 1 _ = 1\r\n", "f 0 True = 0\r\nf 1 _ = 1\r\nf _ _ = …\r\n"),
        (
            "data C = R | G | B\nf c = case c of\n  G -> 1",
            "data C = R | G | B\nf c = case c of\n  G -> 1\n  R -> …\n  B -> …",
        ),
        ("f m = (case m of Just x -> x) + 1", "f m = (case m of Just x -> x; Nothing -> …) + 1"),
        (
            "f m = case m of Just x -> case x of _ -> 1",
            "f m = case m of Just x -> case x of _ -> 1\n                Nothing -> …",
        ),
        ("f n | n > 0 = 1", "f n | n > 0 = 1\nf _ = …"),
        ("f = \\[] -> 0", "none"),
    ];
    assert_table(&rows, |text| {
        first_fix(text).map_or("none".into(), |it| it.replace("error \"not written yet\"", "…"))
    });
}

#[test]
fn only_a_fix_that_leaves_no_doubt_is_certain() {
    let rows = [
        ("a = lenght [1]", "write `length` for `lenght`!"),
        ("a = sum2 [1]", "perhaps write `sum` for `sum2`"),
        ("a = Negate 3", "perhaps write `negate` for `Negate`"),
        ("sumTree t = t\na = subTree 1", "perhaps write `sumTree` for `subTree`"),
        ("n = 1\nf m = Main.n + m", "write `n` alone!"),
        ("n = 1\nf n = Main.n + n", "perhaps write `n` alone"),
        ("a = 4 `gcd` 6 == 2", "perhaps write ``(4 `gcd` 6) == 2``"),
        ("a = true", "write `True` for `true`!"),
        ("a = size [1]", "perhaps write `length` for `size`"),
        ("a = sum (filter [1 .. 4] even)", "write `sum (filter even [1 .. 4])`!"),
        ("a = (0, filter [1 .. 4] even)", "write `(0, filter even [1 .. 4])`!"),
        ("f :: [Int] -> [Int]\nf ns = filter ns even", "write `filter even ns`!"),
        ("a = not even 3", "write `not (even 3)`!"),
        ("f x = x + 1\na = sum (f [1, 2])", "perhaps write `sum (map f [1, 2])`"),
        ("f [] = 0", "add the missing case"),
    ];
    assert_table(&rows, titles);
}

#[test]
fn nothing_is_offered_that_plainly_cannot_be_meant() {
    let programs = [
        // It would discard an expression, or part of a value.
        "a = even 2 4",
        "a = [1, 2] + 3 :: Int",
        "f :: (Int, Int) -> Int\nf p = p + 1\nmain = f (1, 2)",
        // It would invent a value.
        "f 0 = 1\nf n = n * f",
        "a = 1 + max 2",
        "a = length 7",
        // It would show a function.
        "a = \"max: \" ++ max 2",
        // It would never end.
        "odds n = filter odd [1 .. n]\nf :: Int -> Bool\nf 0 = True\nf n = odds (n * 1)",
        // It would change what another name means.
        "f y = let a = y; y = 0; g n = g a in g",
        // The name does not check where it is used.
        "a = lenght 3",
    ];
    assert_table(&programs.map(|program| (program, "")), titles);
}

#[test]
fn two_guesses_that_behave_differently_are_both_shown() {
    let text = "f xs = xs + [1]";
    let report = Interpreter::new().check(&source(text));
    let help = report.diagnostics()[0].help().unwrap();
    assert!(help.contains("`xs + 1`") && help.contains("`xs ++ [1]`"), "{help}");
}

#[test]
fn the_later_lines_of_a_block_move_with_an_edit() {
    assert_fixes(&[
        (
            "f x = lengt x + a where a = b\n                        b = 2",
            "f x = length x + a where a = b\n                         b = 2",
        ),
        (
            "f n = max (n, 0) + case n of 0 -> 1\r\n                             _ -> 2",
            "f n = max n 0 + case n of 0 -> 1\r\n                          _ -> 2",
        ),
        (
            "f n = fromIntegral n / d where d = e\n                               e = 2",
            "f n = fromIntegral n `quot` d where d = e\n                                    e = 2",
        ),
        // A block that is closed on its own line has no later lines.
        (
            "f x = lengt (let y = x in y) +\n                       1",
            "f x = length (let y = x in y) +\n                       1",
        ),
    ]);
}

#[test]
fn importing_compare_leaves_the_user_s_own_max_alone() {
    let said = converse("max a b = a + b\n'a' == 'b'\n:fix\nmax 1 2");
    assert!(said.contains("import Compare hiding (max)") && said.ends_with("3 :: Int\n"), "{said}");
}

#[test]
fn comparisons_at_other_types_are_one_mistake_with_one_fix() {
    let rows = [
        ("f c = c == 'a' || c > 'x'\ng s = max s \"\"", "add `import Compare`!"),
        ("same a b = a == b\nmain = same \"a\" \"b\"", "add `import Compare`!"),
        ("least :: Ord a => [a] -> a\nleast xs = minimum xs", "add `import Compare`!"),
    ];
    assert_table(&rows, titles);
    for (text, _) in rows {
        assert_eq!(diagnostics(&mut Interpreter::new(), text).len(), 1, "{text}");
    }
    for text in ["a = max [1, 2]", "f xs = length xs == []", "a = succ == pred"] {
        assert!(!titles(text).contains("import"), "{text}");
    }
    assert_fixes(&[
        ("module M where\r\na = 'a' < 'b'", "module M where\r\nimport Compare\r\na = 'a' < 'b'"),
        (
            "module M where {- by\n me -}\na = 'a' < 'b'",
            "module M where {- by\n me -}\nimport Compare\na = 'a' < 'b'",
        ),
        ("#!/bin/minhs\n  a = 'a' < 'b'", "#!/bin/minhs\n  import Compare\n  a = 'a' < 'b'"),
    ]);
    let both = diagnostics(&mut Interpreter::new(), "a = not 1\nb = 'a' < 'b'");
    let messages = Vec::from_iter(both.iter().map(|it| it["message"].as_str().unwrap()));
    assert!(matches!(messages[..], [first, _] if first.contains("compares")), "{messages:?}");
}
