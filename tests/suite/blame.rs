//! Where the blame falls, and what it says.

use minhs::Interpreter;

use crate::fixes::first_fix;
use crate::mutants::{mutants, words};
use crate::slips::slips;
use crate::support::{assert_table, check, source};

#[test]
fn an_everyday_slip_is_blamed_where_it_is() {
    let mut minhs = Interpreter::new();
    let faults: Vec<String> = slips()
        .iter()
        .filter_map(|slip| {
            let report = minhs.check(&source(&slip.source));
            let [only] = report.diagnostics() else {
                return Some(format!("not one diagnostic for {}", slip.source));
            };
            // The quoted source must not be what supplies the words.
            let drawn = only.to_string();
            let lines =
                drawn.lines().filter(|line| !line.trim_start().starts_with(char::is_numeric));
            let words =
                lines.map(|line| line.trim_start_matches([' ', '│'])).collect::<Vec<_>>().join(" ");
            let is_fixed = slip.fixed.is_none() || first_fix(&slip.source) == slip.fixed;
            (!slip.places.contains(&only.range()) || !words.contains(&slip.words) || !is_fixed)
                .then(|| format!("wanted {:?} and {:?} in\n{only}", slip.words, slip.fixed))
        })
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_runners_up_are_listed() {
    let report = Interpreter::new().check(&source("f n = if n then n + 1 else 0"));
    let json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
    let diagnostic = &json["diagnostics"][0];
    assert_eq!(diagnostic["suspects"].as_array().unwrap().len(), 2);
    assert!(!diagnostic["suspects"].as_array().unwrap().contains(&diagnostic["span"]));
}

#[test]
fn past_its_budget_blame_stays_where_inference_failed() {
    let text = format!("main = [{}True]", "1, ".repeat(30_000));
    let report = Interpreter::new().check(&source(&text));
    assert_eq!(&text[report.diagnostics()[0].range()], "True");
}

/// The text that each error of a program blames.
fn blamed(text: &str) -> String {
    let report = check(text);
    let errors = report.diagnostics().iter().filter(|it| it.is_error());
    Vec::from_iter(errors.map(|it| &text[it.range()])).join(" | ")
}

#[test]
fn a_pattern_is_blamed_only_for_its_own_fault() {
    let rows = [
        ("size :: [a] -> Int\nsize [] = 0\nsize (y : ys) = 1 + size y", "y"),
        ("total [] = 0\ntotal (y :: ys) = y + total ys\na = total [1]", "ys"),
        ("f (y :: ys) = g ys\ng n = if not 1 then f n else 0", "ys | 1"),
    ];
    assert_table(&rows, blamed);
}

#[test]
fn the_signature_the_body_and_the_callers_each_have_a_vote() {
    let rows = [
        // The body and the callers agree, wherever the callers stand.
        ("f :: Bool -> Bool\nf n = n + 1\na = f 1\nb = f 2", "Bool -> Bool"),
        ("a = f 1 + 1\nf :: Int -> Bool\nf n = n + 1", "Int -> Bool"),
        ("a = f 1 + 1 where\n  f :: Int -> Bool\n  f n = n + 1", "Int -> Bool"),
        // The signature and the callers agree.
        ("f :: Int -> Bool\nf n = n + 1\na = not (f 1)", "n + 1"),
        // The signature and the body agree.
        ("f :: Int -> Int\nf n = n + 1\na = f True", "True"),
        // A caller's own mistake is still reported.
        ("f :: Int -> Bool\nf n = n + 1\na = (f 1 + 1, not 'x')", "Int -> Bool | 'x'"),
    ];
    assert_table(&rows, blamed);
}

#[test]
fn a_definition_that_checks_alone_is_not_blamed_for_the_signature_of_its_user() {
    let text = "size (_ : xs) = 1 + size xs\nn :: String\nn = size [1]";
    assert!(check(text).diagnostics()[0].range().start > text.find("n ::").unwrap());
}

#[test]
fn a_report_says_what_part_a_signature_has() {
    let rows = [
        ("one n = [n + 1]\nf :: Int -> Int\nf n = one n\na = f 1 + 1", "its signature says `Int`"),
        ("f :: Int -> Int\nf n = length n\na = f 1", "given the signature of `f`"),
        ("data P a = O a | T (P (a, a))\nn (O _) = 0\nn (T p) = n p", "it needs a signature"),
        ("p :: Int + Bool * Int\np = (Inl 1, 2)", "`(Int + Bool) * Int`"),
    ];
    for (text, words) in rows {
        let report = check(text);
        let [only] = report.diagnostics() else { panic!("not one error in {text}") };
        let said = format!("{} {}", only.message(), only.help().unwrap_or(""));
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn a_signature_is_rewritten_only_where_it_is_wrong() {
    let rows = [
        ("type P = (Int, Int)\nf :: P -> Int\nf (a, b) = a > b\nc = not (f (1, 2))", "P -> Bool"),
        ("f :: Char -> Int -> Int\nf g n = g n\nc = f succ 1", "(Int -> Int) -> Int -> Int"),
    ];
    assert_table(&rows, |text| {
        let fixed = first_fix(text).unwrap();
        fixed.lines().find_map(|line| line.strip_prefix("f :: ")).unwrap().into()
    });
}

#[test]
fn otherwise_is_advised_only_where_it_would_cover_the_missing_case() {
    let advises = |text| check(text).diagnostics()[0].help().unwrap().contains("otherwise");
    assert!(advises("f n | n > 0 = 1"));
    assert!(!advises("f (x : _) | x > 0 = 1"));
    assert!(!advises("f (x : _) | x > 0 = 1\nf (_ : _) = 0"));
}

#[test]
fn each_name_suggested_for_a_hole_checks_there() {
    let mut minhs = Interpreter::new();
    let mut random = fastrand::Rng::with_seed(3);
    let mut programs = Vec::from_iter(mutants().into_iter().map(|mutant| mutant.original));
    programs.dedup();
    let mut tried = 0;
    // A definition with a hole and no signature has every type, so its users constrain nothing.
    // That holds of a local definition too.
    programs.retain(|it| it.contains("::") || it.lines().count() == 1);
    programs.retain(|it| !it.contains("where") && !it.contains("let "));
    for program in programs.iter().flat_map(|program| [program; 3]) {
        let word = random.choice(words(program)).unwrap();
        if program[word.end..].trim_start().starts_with("::") {
            continue;
        }
        let with = |new: &str| format!("{} {new} {}", &program[..word.start], &program[word.end..]);
        let report = minhs.check(&source(&with("_")));
        let [hole] = report.diagnostics() else { continue };
        let suggestions = hole.help().filter(|_| hole.code() == "hole").unwrap_or("").lines();
        for (name, _) in suggestions.filter_map(|line| line.strip_prefix('`')?.split_once(" :: ")) {
            let filled = with(name);
            assert!(minhs.check(&source(&filled)).is_ok(), "{filled}");
            tried += 1;
        }
    }
    assert!(tried > 50, "only {tried} names were tried");
}
