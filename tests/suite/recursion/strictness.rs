//! What is said when a run fails only because MinHS is strict, and that each rewrite works.

use minhs::Interpreter;

use crate::memory::within;

const SURE: &str = "Haskell is lazy";

const PARSERS: &str = "
newtype Parser a = Parser (String -> [(a, String)])
parse (Parser p) s = p s
done x = Parser (\\s -> [(x, s)])
Parser p <|> Parser q = Parser (\\s -> take 1 (p s ++ q s))
both f (Parser p) (Parser q) = Parser (\\s -> [(f a b, t) | (a, r) <- p s, (b, t) <- q r])
char c = Parser (\\s -> [(c, drop 1 s) | isPrefixOf [c] s])
";

/// The help for the failure of a program's `main`.
fn help(program: &str) -> String {
    let error = within(8, program).eval("main").expect_err(program);
    error.diagnostics().last().unwrap().help().unwrap_or_default().to_string()
}

/// Checks that the help for a program is sure, and shows each of the `shown` pieces of code. Each
/// of the `edits` then makes one replacement in the program, whose `main` must have `value`.
fn assert_rewrite(program: &str, shown: &[&str], edits: &[(&str, &str)], value: &str) {
    let help = help(program);
    assert!(help.contains(SURE) && !help.contains("base case"), "{program}\n{help}");
    for code in shown {
        assert!(help.contains(&format!("`{code}`")), "{program}\n{help}");
    }
    let mut rewritten = program.to_string();
    for (old, new) in edits {
        assert!(rewritten.contains(old), "{rewritten}\n{old}");
        rewritten = rewritten.replacen(old, new, 1);
    }
    assert_eq!(within(8, &rewritten).eval("main").expect(&rewritten), value);
}

#[test]
fn a_binding_becomes_a_function() {
    assert_rewrite(
        "f xs | null xs = 0 | otherwise = b where a = g xs; b = a + 1\n\
         g xs = 1 + h xs\nh (x : _) = x\nmain = f [1] + f []",
        &["a () = g xs", "(a ())", "b"],
        &[("a = g", "a () = g"), ("b = a", "b () = (a ())"), ("= b where", "= (b ()) where")],
        "3",
    );
    assert_rewrite(
        "f n = let r = n * f (n - 1) in if n == 0 then 1 else r\nmain = f 4",
        &["r () = n * f (n - 1)"],
        &[("r = n", "r () = n"), ("else r", "else (r ())")],
        "24",
    );
}

#[test]
fn an_argument_is_delayed() {
    let delayed = "(\\() -> n * f (n - 1))";
    assert_rewrite(
        "pick c a b = if c then a else b\nf n = pick (n == 0) 1 (n * f (n - 1))\nmain = f 4",
        &["pick", delayed],
        &[("(n * f (n - 1))", delayed), ("else b", "else b ()")],
        "24",
    );
    let call = "maybe (error \"none\") (+ 1) (Just 2)";
    let case = "(case Just 2 of Just x -> (+ 1) x; Nothing -> error \"none\")";
    assert_rewrite(&format!("main = {call}"), &[case], &[(call, case)], "3");
    let field = "(\\() -> 1 / 0)";
    assert_rewrite("main = fst (1, 1 / 0)", &[field], &[("1 / 0", field)], "1");
}

#[test]
fn an_endless_list_gets_a_length() {
    let old = "from n = n : from (n + 1)";
    let new = ["from 0 _ = []", "from count n = n : from (count - 1) (n + 1)"];
    assert_rewrite(
        &format!("{old}\nmain = take 3 [n * n | n <- from 1, even n]"),
        &new,
        &[(old, &new.join("\n")), ("from 1", "from 9 1")],
        "[4, 16, 36]",
    );
}

#[test]
fn parsers_that_need_one_another_go_under_a_lambda() {
    let body = "both (\\_ n -> n + 1) (char 'a') count <|> done 0";
    let delayed = format!("Parser (\\input -> case {body} of Parser run -> run input)");
    assert_rewrite(
        &format!("{PARSERS}count = {body}\nmain = parse count \"aab\""),
        &[&format!("count = {delayed}")],
        &[(body, &delayed)],
        "[(2, \"b\")]",
    );
    let delayed = "(Parser (\\input -> case many p of Parser run -> run input))";
    assert_rewrite(
        &format!(
            "{PARSERS}many p = both (:) p (many p) <|> done []\n\
                  main = parse (many (char 'a')) \"ab\""
        ),
        &[delayed],
        &[("(many p)", delayed)],
        "[(\"a\", \"b\")]",
    );
    let new = "size input = (orZero ((+ 1) . size . tail)) input";
    assert_rewrite(
        "orZero f xs = if null xs then 0 else f xs\n\
         size = orZero ((+ 1) . size . tail)\nmain = size \"abc\"",
        &[new],
        &[("size = orZero ((+ 1) . size . tail)", new)],
        "3",
    );
}

#[test]
fn other_causes_are_named_for_what_they_are() {
    let causes = [
        ("main = head (map (\\x -> 10 / x) [1, 0])", "only a part is needed"),
        ("main = head [x | x <- [1 .. 10 ^ 12], x > 5]", "only a part is needed"),
        ("f xs | null xs = 0 | otherwise = y where (y : _) = xs\nmain = f []", "`(y : _)`"),
        ("main = let x = head [] in 1", "delete it"),
        ("ones = 1 : ones\nmain = take 2 ones", "the definition of `ones`"),
        ("data T = T [T]\nt n = T (map t [n])\nmain = case t 1 of T _ -> 0", "limits its depth"),
    ];
    for (program, expected) in causes {
        let help = help(program);
        assert!(help.contains(SURE) && help.contains(expected), "{program}\n{help}");
    }
}

#[test]
fn strictness_is_not_mentioned_where_haskell_fails_too() {
    let programs = [
        "f n = n * f (n - 1)\nmain = f 3",
        "f n = f (n - 1) ++ f (n - 2)\nmain = length (f 3)",
        "from n = n : from (n + 1)\nmain = length (from 1)",
        "pick c a b = if c then a else b\nf n = pick (f n == 0) 1 2\nmain = f 0",
        "f n | s == 0 = 1 | otherwise = r where r = f (n - 1); s = r + 1\nmain = f 0",
        "f xs | null xs = a | otherwise = 0 where a = head xs\nmain = f []",
        "x = x + 1\nmain = x",
        "main = seq (head []) 1",
        "main = foldl' (\\_ x -> 1 / x) 0 [0, 1]",
        "data P = P (Int -> Int)\nwrap (P f) = P f\np = wrap p\nmain = case p of P _ -> 1",
    ];
    for program in programs {
        let help = help(program);
        assert!(!help.contains("strict") && !help.contains("lazy"), "{program}\n{help}");
    }
}

#[test]
fn a_run_too_long_to_repeat_lazily_gives_a_guess() {
    let slow = "spin n = if n == 0 then [] else spin (n - 1)\ng xs = 1 + head xs\n\
                main = f (spin 500000)\n";
    let guess = help(&format!("{slow}f xs | null xs = 0 | otherwise = a where a = g xs"));
    assert!(guess.starts_with("perhaps") && guess.contains("`a () = g xs`"), "{guess}");
    assert_eq!(help(&format!("{slow}f xs | a > 0 = 0 | otherwise = 1 where a = g xs")), "");
}

#[test]
fn the_lazy_run_computes_what_the_evaluator_does() {
    let mut minhs = Interpreter::new();
    let mut compared = 0;
    // The lazy `compare` evaluates its operands in full, so it gives up on an endless one.
    let is_finite = |term: &&str| !term.starts_with("compare (recfun");
    for term in include_str!("../stepping.txt").lines().filter(is_finite) {
        let Ok(text) = minhs.eval(&format!("show ({term})")) else { continue };
        let question = format!("if eq (show ({term})) {text} then const 0 (1 / 0) else 1 / 0");
        let error = minhs.eval(&question).unwrap_err();
        let help = error.diagnostics().last().unwrap().help().unwrap_or_default();
        assert!(help.contains(SURE), "{term}\n{help}");
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}
