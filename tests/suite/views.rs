//! `explain`, `constraints`, `derive`, `unify`, `subst`, `judge` and `elaborate`. The manual's transcripts test them too.

use minhs::Interpreter;
use serde_json::{Value, json};

use crate::support::{ask, ask_json, assert_table, check, codes};

const EVERY_FORM: &str = "letrec f (Just [a, _]) t@(b, \"s\") | a > -b = [a .. b] where c = (+ 1); f _ _ = (0 :) [] \
    in case recfun g (x :: Int) = if True then g x else () of h -> (f :: _)";

#[test]
fn traces() {
    let shown = |(view, text)| format!("> {text}\n{}\n", ask(view, text).out);
    let cases = [
        ("explain", "letrec n l = case l of [] -> 0; _ : t -> n t in n"),
        ("explain", "f :: a -> a |- if f True then 1 else f 2"),
        ("explain", "succ nope"),
        ("constraints", "f :: y, a :: x |- if True then f (f a) else id a"),
        ("constraints", "(\\x -> x) (\\x -> x x)"),
        ("derive", "\\f x -> let y = f x in (y, const 1 y)"),
        ("unify", "Map k [v] ~ Map Int w, w = [k -> w]"),
    ];
    insta::assert_snapshot!(cases.map(shown).concat());
}

#[test]
fn every_form_is_shown_in_every_format_and_fits_the_width() {
    let type_ = Interpreter::new().type_of(EVERY_FORM).unwrap();
    for view in ["explain", "constraints", "derive"] {
        let text = ask(view, EVERY_FORM).out;
        assert!(text.lines().rev().skip(1).all(|line| line.chars().count() <= 80), "{text}");
        let json: Value = ask_json(view, EVERY_FORM);
        assert_eq!(json["type"], type_);
        let latex = ask(&format!("{view} --format=latex"), EVERY_FORM).out;
        assert!(latex.starts_with("\\documentclass") && latex.ends_with("\\end{document}\n"));
    }
}

#[test]
fn names_stay_text_in_latex() {
    let latex = ask("derive --format=latex", "\\a_b' ж? -> \"%\\\\{é\"").out;
    insta::assert_snapshot!(latex);
}

#[test]
fn json_has_the_steps() {
    assert_eq!(ask_json("unify", "[a] ~ [Int]")["mgu"], json!([{"variable": "a", "type": "Int"}]));
    assert_eq!(ask_json("unify", "a ~ [a]")["steps"][0]["rule"], "Occurs check");
    assert_eq!(ask_json("explain", "not True")["steps"][3]["unifier"], json!([{"variable": "?1", "type": "Bool"}]));
    assert_eq!(ask_json("explain", "not 1")["diagnostics"][0]["code"], "mismatch");
    assert_eq!(ask_json("derive", "not True")["derivation"]["premises"][1]["expression"], "True");
    assert_eq!(ask_json("constraints", "(1 +")["diagnostics"][0]["code"], "syntax");
}

#[test]
fn a_long_trace_is_cut_unless_all_is_asked_for() {
    let text = format!("[{}True]", "1, ".repeat(400));
    let cut = ask("explain", &text).out;
    assert!(cut.lines().count() < 310 && cut.contains("--all") && cut.contains("Int is not Bool"));
    let all = ask("explain --all", &text).out;
    assert!(all.lines().count() > 1000 && !all.contains("--all"));
}

#[test]
fn substitutions() {
    let rows = [
        ("[a := b, b := a] a -> b", "b -> a\n"),
        ("[a := b] [b := Int] a * b", "Int * Int\n"),
        ("[a := Int, b := a] forall a. a -> b", "forall a1. a1 -> a\n"),
        ("[] [a]", "[a]\n"),
        ("[?1 ↦ Set c] ?1 -> ?2", "Set c -> ?2\n"),
        ("[a := Int, a := Int] a", "duplicate"),
        ("[a := [a]] b", "infinite-type"),
    ];
    assert_table(&rows, |text| {
        let answer = ask("subst", text);
        answer.out.clone() + &answer.codes()
    });
}

#[test]
fn statements() {
    let rows = [
        ("|- id :: forall a. a -> a", "holds"),
        ("\\x -> x :: a -> b", "does not hold"),
        ("x :: a |- \\y -> x :: forall b. b -> a", "holds"),
        ("x :: a |- x :: forall a. a", "does not hold"),
        ("x : Nat, y : Nat ⊢ [x] : [Nat]", "holds"),
        ("x :: a |- x + 1 :: Int", "does not hold"),
        ("∅ ⊢ 1 :: Int", "holds"),
        ("x :: Int |- x", "syntax"),
    ];
    assert_table(&rows, |text| {
        let answer = ask("judge", text);
        assert_eq!(answer.status == 0, answer.out.starts_with("holds"));
        answer.out.lines().next().map_or_else(|| answer.codes(), String::from)
    });
}

#[test]
fn elaboration_names_only_what_is_in_scope() {
    let program = "data Maybe = No\n\
        found = lookup 1 []\n\
        ambiguous = (\\x -> let y = x in 1) [] -- nothing says what the list holds\n\
        outer (x :: b) = let (p, q) = (x, id); r y = (y :: _, x) in q (r p)\n";
    let text = ask("elaborate", program).out;
    assert_eq!(codes(check(&text).diagnostics()), "");
    insta::assert_snapshot!(text);
}
