//! Deep, long and runaway programs, run through the library on a test thread's small stack.

use std::sync::atomic::Ordering;

use minhs::{Interpreter, Options};

use crate::support::{ask, check, codes, or_codes, run, source};

const DEEP: usize = 10_000;

fn nested(open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(DEEP), close.repeat(DEEP))
}

#[test]
fn ten_thousand_levels_of_anything() {
    let programs = [
        format!("main = {}", nested("(", "1", ")")),
        format!("main = {}", nested("let x = 1 in ", "x", "")),
        format!("main = {}", nested("if False then 0 else ", "1", "")),
        format!("main = {}", nested("case 1 of x -> ", "x", "")),
        format!("main = {}", nested("(\\x -> ", "x", ") 1")),
        format!("main = {}", nested("0 + ", "1", "")),
        format!("main = length {}", nested("[", "", "]")),
        format!("f {} = x\nmain = f (replicate {DEEP} 0 ++ [1]) !! 0", nested("(_ : ", "x", ")")),
        format!("f :: {} -> Int\nf _ = 1\nmain = f []", nested("[", "Int", "]")),
    ];
    for program in programs {
        assert_eq!(run(&program), "1", "{}", &program[..40]);
        assert_eq!(ask("elaborate", &program).status, 0);
    }
    assert_eq!(
        codes(check(&format!("main = {}", nested("1 + (", "True", ")"))).diagnostics()),
        "mismatch"
    );
}

#[test]
fn deep_terms_can_be_shown() {
    let text = format!("{}1{}", "succ (".repeat(2000), ")".repeat(2000));
    for view in ["explain", "constraints", "derive"] {
        assert!(ask(&format!("{view} --format=json"), &text).out.contains("\"type\":\"Int\""));
    }
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let doubling: String = (0..40).map(|n| format!("f{} x = f{n} (f{n} x)\n", n + 1)).collect();
    let programs = [
        (format!("main = {}", "(".repeat(60_000)), "50,000 levels"),
        (format!("main = {}", "9".repeat(1_000_001)), "1,000,000 digits"),
        (format!("f0 x = (x, x)\n{doubling}"), "1,000,000 parts"),
        (" ".repeat((64 << 20) + 1), "64 MB"),
    ];
    for (program, limit) in programs {
        let report = check(&program);
        assert_eq!(report.diagnostics()[0].code(), "limit");
        assert!(
            report.diagnostics()[0].message().contains(limit),
            "{}",
            report.diagnostics()[0].message()
        );
    }
}

#[test]
fn shared_types_are_not_walked_as_trees() {
    let chain = |name: char| {
        (0..80).map(|n| format!("{name}{} = ({name}{n}, {name}{n}); ", n + 1)).collect::<String>()
    };
    let program = |second| {
        format!(
            "main = let a0 = 1; b0 = {second}; {}{} in length [a80, b80]",
            chain('a'),
            chain('b')
        )
    };
    assert_eq!(run(&program("2")), "2");
    assert_eq!(run(&program("True")), "mismatch");
}

#[test]
fn a_slip_is_still_reported_when_mending_it_would_make_the_types_explode() {
    let doubling: String = (0..24).map(|n| format!("f{} x = f{n} (f{n} x); ", n + 1)).collect();
    let program = format!("main = let f0 x = if True then x else (x, x); {doubling} in 1");
    assert_eq!(codes(&check(&program).diagnostics()[..1]), "infinite-type");
}

#[test]
fn a_syntax_error_deep_inside_takes_no_backtracking() {
    for level in ["(\\x -> 1 + ", "f (let x = case y of z | ", "[1, (2 :: Int, "] {
        assert_eq!(codes(check(&format!("main = {}*", level.repeat(500))).diagnostics()), "syntax");
    }
}

#[test]
fn recursion_a_million_calls_deep() {
    assert_eq!(
        run("count n = if n == 0 then 0 else count (n - 1) + 1\nmain = count 1000000"),
        "1000000"
    );
}

#[test]
fn long_structures_are_compared_and_printed_without_recursion() {
    let program = "data N = Z | S N Int\n\
                   deep = foldl S Z (replicate 100000 0)\n\
                   main = (deep `eq` deep, length (show deep))";
    assert_eq!(run(program), "(True, 599999)");
}

fn with_little_memory() -> Interpreter {
    let mut options = Options::default();
    options.max_memory = 4 << 20;
    Interpreter::with_options(options)
}

#[test]
fn loops_that_keep_nothing_need_no_memory() {
    let loops = [
        "letrec a n = n == 0 || b (n - 1); b n = a n in a 500000",
        "letrec go k n = if n == 0 then True else k (go k) (n - 1) in go ($) 200000",
        "letrec go n = letrec p x = q x; q x = x == 0 || p 0 in \
         if n == 0 then p 1 else go (n - 1) in go 300000",
        "letrec go n big = n == 0 || go (n - 1) (big + 1) in go 100000 (2 ^ 999)",
    ];
    for text in loops {
        assert_eq!(or_codes(with_little_memory().eval(text)), "True", "{text}");
    }
}

#[test]
fn a_runaway_is_stopped_by_name_and_its_memory_comes_back() {
    let mut minhs = with_little_memory();
    minhs.load(&source(
        "kept = [1 .. 1000]\ndive n = 1 + dive n\nhoard n = n : hoard (n + 1)\n\
         square n = square (n * n) + 1",
    ));
    for (call, words) in [
        ("dive 0", "too deep in `dive`"),
        ("sum kept : hoard 0", "out of memory in `hoard`"),
        ("square 2", "too large"),
    ] {
        let error = minhs.eval(call).unwrap_err();
        assert!(error.diagnostics()[0].message().contains(words), "{error}");
        assert_eq!(minhs.eval("sum kept + length [1 .. 50000]").unwrap(), "550500");
    }
}

#[test]
fn another_thread_can_interrupt() {
    let options = Options::default();
    let (interrupt, mut minhs) = (options.interrupt.clone(), Interpreter::with_options(options));
    let worker = std::thread::spawn(move || {
        minhs.eval("letrec spin x = spin x in spin 0").unwrap_err().to_string()
    });
    interrupt.store(true, Ordering::Relaxed);
    assert!(worker.join().unwrap().contains("interrupted"));
}

#[test]
fn a_word_may_be_as_long_as_it_likes() {
    let [name, blank, digits, signs] =
        ["éa", "\u{a0} ", "00", "<>"].map(|piece| piece.repeat(200_000));
    let program = format!(
        "{name} a _ = a\n({signs}) = {name}\nmain ={blank}{digits}1 `{name}` 2 {signs} 3 -- {name}"
    );
    assert_eq!(run(&program), "1");
    assert_eq!(run("in? = 1; leté = 2; _é = 3; main = in? + leté + _é"), "6");
}

#[test]
fn an_interrupt_stops_a_long_check_and_defines_nothing() {
    let options = Options::default();
    options.interrupt.store(true, Ordering::Relaxed);
    let (interrupt, mut minhs) = (options.interrupt.clone(), Interpreter::with_options(options));
    let long = format!("[{}id]", "id . id, ".repeat(5000));
    let program = source(&format!("first = 1\nsecond = {long}"));
    for report in [minhs.check(&program), minhs.load(&program)] {
        let messages: Vec<_> = report.diagnostics().iter().map(|it| it.message()).collect();
        assert_eq!(
            (messages, report.definitions().len()),
            (vec!["interrupted while checking this"], 0)
        );
    }
    assert!(minhs.type_of(&long).unwrap_err().to_string().contains("interrupted"));
    assert_eq!(or_codes(minhs.type_of("first")), "unbound");
    interrupt.store(false, Ordering::Relaxed);
    assert!(minhs.load(&program).is_ok());
}
