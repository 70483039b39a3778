//! Endless recursion and endless values: that each is stopped, and what is said of it.

mod strictness;

use minhs::{Diagnostic, Interpreter, Options};

use crate::memory::within;
use crate::support::{assert_table, or_codes, source};

fn stopped(program: &str) -> Diagnostic {
    within(2, program).eval("f 0").unwrap_err().diagnostics()[0].clone()
}

/// Between them, every kind of node. `#` is an `Int` that is evaluated inside it.
const SURROUNDINGS: &[&str] = &[
    "1 + #",
    "# * n",
    "-#",
    "100000000000000000000 - #",
    "ord (chr #)",
    "length (show #)",
    "length \"text\" + #",
    "if # < n then 0 else 1",
    "if n >= 0 && n /= 1 then # else 0",
    "if null [#] || not True then 0 else 1",
    "case compare # n of EQ -> 0; _ -> 1",
    "case [n, n] of [a, 5] -> 0; [a, b] -> #; _ -> 0",
    "case \"ab\" of \"aa\" -> 0; \"ab\" -> #; _ -> 0",
    "case D n of A -> 0; B -> 1; C _ -> 2; D _ -> #; _ -> 3",
    "case W n n n n n (#) of W a _ _ _ _ _ -> a; _ -> 0",
    "fst (#, n)",
    "snd (snd (n, n, #))",
    "head (n : [#])",
    "let l = [n] in head l + #",
    "let (a, b) = (n, n); c = a + 1 in #",
    "let g x = x + n; h x = x in #",
    "letrec a x = b n; b x = a x in #",
    "letrec p = n : q n; q x = if x < 0 then p else [] in #",
    "head (recfun ones = Cons n ones) + #",
    "max top (#)",
    "(\\x -> x + n) (#)",
    "(\\x y -> x + y) n (#)",
    "(\\x y z -> x) n (#) n",
    "(\\a b c d e -> a) n n n n (#)",
    "id id id (#)",
    "id max (#) n",
    "(\\k -> k n) (max (#))",
    "(\\k -> k n) (+ (#))",
    "(\\x -> #) n",
    "head (map (\\x -> #) [n])",
    "let g x = x : id [#] in head (g n)",
];

/// A function that calls itself for ever, from inside some surroundings.
fn endless<'a>(surroundings: impl Iterator<Item = &'a str>) -> String {
    let body = surroundings
        .fold("1 + f n".to_string(), |inner, outer| outer.replace('#', &format!("({inner})")));
    format!(
        "data T = A | B | C Int | D Int | W Int Int Int Int Int Int\ntop = 1 + 1\nf n = 1 \
         + ({body})"
    )
}

#[test]
fn endless_recursion_through_any_kind_of_node_meets_a_limit() {
    let alone = SURROUNDINGS.iter().map(|&kind| endless(std::iter::repeat_n(kind, 150)));
    let mixed = (0..30).map(fastrand::Rng::with_seed).map(|mut random| {
        endless((0..random.usize(1..60)).map(|_| SURROUNDINGS[random.usize(..SURROUNDINGS.len())]))
    });
    let helpers: String = (0..300).map(|index| format!("    g{index} x = x + n\n")).collect();
    for program in alone.chain(mixed).chain([format!("f n = 1 + f (n + 1)\n  where\n{helpers}")]) {
        assert_eq!(stopped(&program).code(), "limit", "{program}");
    }
}

#[test]
fn the_cycle_of_the_users_functions_is_named() {
    let cycles = [
        ("f n = 1 + f n", "`f`"),
        (
            "f n = 1 + g n\ng n = h n\nh n = k n\nk n = f n",
            "the cycle `f` -> `g` -> `h` -> `k` -> `f`",
        ),
        ("f n = g (length [1 .. 9])\ng n = 1 + h n\nh n = 2 * g n", "the cycle `g` -> `h` -> `g`"),
        ("f n = 1 + foldl (\\_ x -> f x) 0 [n]", "`f`"),
        ("f n = count 5 + f n\ncount n = if n == 0 then 0 else 1 + count (n - 1)", "`f`"),
        ("f n = go n where go k = 1 + go k", "`go`"),
    ];
    assert_table(&cycles, |program| {
        stopped(program)
            .message()
            .trim_start_matches("recursion is too deep in ")
            .split(':')
            .next()
            .unwrap()
            .into()
    });
}

/// An interpreter for a host whose stack cannot grow, as a browser's cannot.
fn on_fixed_stack(program: &str) -> Interpreter {
    let mut options = Options::default();
    options.max_depth = Some(500);
    options.max_memory = 32 << 20;
    let mut minhs = Interpreter::with_options(options);
    assert!(minhs.load(&source(program)).is_ok(), "{program}");
    minhs
}

#[test]
fn recursion_through_any_kind_of_node_goes_far_past_a_limit_on_depth() {
    for kind in SURROUNDINGS {
        let body = kind.replace('#', "(f (n - 1) * 0 + 65)");
        let program = format!(
            "data T = A | B | C Int | D Int | W Int Int Int Int Int Int\ntop = 1 + 1\n\
             f n = if n == 0 then 0 else 1 + ({body})"
        );
        let expected = within(256, &program).eval("f 2000").expect(&program);
        assert_eq!(on_fixed_stack(&program).eval("f 2000").expect(&program), expected);
    }
}

#[test]
fn a_limit_on_depth_changes_no_value_and_no_error() {
    let mut usual = Interpreter::new();
    let mut fixed = on_fixed_stack("");
    for term in include_str!("stepping.txt").lines().filter(|line| !line.starts_with("--")) {
        let [usual, fixed] = [&mut usual, &mut fixed]
            .map(|minhs| minhs.eval(term).map_err(|error| error.diagnostics()[0].to_string()));
        assert_eq!(fixed, usual, "{term}");
    }
}

#[test]
fn under_a_limit_on_depth_memory_is_what_stops_recursion() {
    let mut minhs = on_fixed_stack(
        "count n = if n == 0 then 0 else 1 + count (n - 1)\nbad = count 5000 / 0\n\
         build n = if n == 0 then [] else n : map id (take 1 (build (n - 1)))\n\
         f n = 1 + g n\ng n = 2 * f n",
    );
    assert_eq!(minhs.eval("(count 100000, build 50000)").unwrap(), "(100000, [50000, 49999])");
    for _ in 0..2 {
        assert_eq!(
            minhs.eval("bad + 1").unwrap_err().diagnostics()[0].message(),
            "division by zero"
        );
    }
    let error = minhs.eval("f 0").unwrap_err();
    let message = error.diagnostics()[0].message();
    assert!(message.contains("`f` -> `g` -> `f`: it reached the stack's limit"), "{message}");
}

#[test]
fn a_value_that_contains_itself_is_known_however_full_the_heap_is() {
    let mut minhs = within(
        64,
        "big = 10 ^ 5000\nlong = [1 .. 99999]\nones = recfun o = Cons 1 o\ndata T = T T Int",
    );
    minhs.eval("big + length long").unwrap();
    let (printing, comparing) = (
        "this value contains itself, so printing it would never end",
        "these values contain themselves, so comparing them would never end",
    );
    let answers = [
        ("recfun s = Cons 'a' s", printing),
        ("\"abc\" ++ (recfun s = Cons 'a' (Cons 'b' s))", printing),
        ("null (show (long ++ ones))", printing),
        ("recfun t = T t 1", printing),
        ("eq ones ones", comparing),
        ("compare (1 : ones) (recfun o = Cons 1 (Cons 1 (Cons 1 o)))", comparing),
        ("eq (recfun t = T t 1) (recfun t = T t 2)", comparing),
        ("compare ones (replicate 50 1 ++ 2 : ones)", "LT"),
        ("let x = [1] in ([x, x, x], eq [x, x] [x, x])", "([[1], [1], [1]], True)"),
    ];
    assert_table(&answers, |text| {
        minhs.eval(text).unwrap_or_else(|error| error.diagnostics()[0].message().into())
    });
}

#[test]
fn a_number_may_have_exactly_a_million_digits() {
    let mut minhs = within(64, "tenth = 10 ^ 999999\nnines = tenth * 9 + (tenth - 1)");
    let answers = [
        ("nines % 1000", "999"),
        ("-nines < 0", "True"),
        ("nines + 1 > 0", "limit"),
        ("-nines - 1 < 0", "limit"),
    ];
    assert_table(&answers, |text| or_codes(minhs.eval(text)));
    assert_eq!(or_codes(minhs.eval("tenth * 10 ^ 11 > 0")), "limit");
}
