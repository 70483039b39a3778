//! `explain`, `constraints`, `derive`, `unify`, `subst`, `judge` and `elaborate`. The manual's transcripts test them too.

use minhs::internal::{Format, Style, View};
use serde_json::{Value, json};

use crate::support::{ask, assert_table, codes, session, source};

const EVERY_FORM: &str = "letrec f (Just [a, _]) t@(b, \"s\") | a > -b = [a .. b] where c = (+ 1); f _ _ = (0 :) [] \
    in case recfun g (x :: Int) = if True then g x else () of h -> (f :: _)";

#[test]
fn traces() {
    let mut session = session();
    let shown = |(view, text)| format!("> {text}\n{}\n", ask(&mut session, view, Format::Text, text).text);
    let cases = [
        (View::Explain, "letrec n l = case l of [] -> 0; _ : t -> n t in n"),
        (View::Explain, "f :: a -> a |- if f True then 1 else f 2"),
        (View::Explain, "succ nope"),
        (View::Constraints, "f :: y, a :: x |- if True then f (f a) else id a"),
        (View::Constraints, "(\\x -> x) (\\x -> x x)"),
        (View::Derive, "\\f x -> let y = f x in (y, const 1 y)"),
        (View::Unify, "Map k [v] ~ Map Int w, w = [k -> w]"),
    ];
    insta::assert_snapshot!(cases.map(shown).concat());
}

#[test]
fn every_form_is_shown_in_every_format_and_fits_the_width() {
    let mut session = session();
    let type_ = session.type_of(EVERY_FORM, None).unwrap();
    for view in [View::Explain, View::Constraints, View::Derive] {
        let text = ask(&mut session, view, Format::Text, EVERY_FORM).text;
        assert!(text.lines().rev().skip(1).all(|line| line.chars().count() <= 80), "{text}");
        let json: Value = serde_json::from_str(&ask(&mut session, view, Format::Json, EVERY_FORM).text).unwrap();
        assert_eq!(json["type"], type_);
        let latex = ask(&mut session, view, Format::Latex, EVERY_FORM).text;
        assert!(latex.starts_with("\\documentclass") && latex.ends_with("\\end{document}\n"));
    }
}

#[test]
fn names_stay_text_in_latex() {
    let latex = ask(&mut session(), View::Derive, Format::Latex, "\\a_b' ж? -> \"%\\\\{é\"").text;
    insta::assert_snapshot!(latex);
}

#[test]
fn json_has_the_steps() {
    let mut session = session();
    let mut json =
        |view, text| serde_json::from_str::<Value>(&ask(&mut session, view, Format::Json, text).text).unwrap();
    assert_eq!(json(View::Unify, "[a] ~ [Int]")["mgu"], json!([{"variable": "a", "type": "Int"}]));
    assert_eq!(json(View::Unify, "a ~ [a]")["steps"][0]["rule"], "Occurs check");
    assert_eq!(json(View::Explain, "not True")["steps"][3]["unifier"], json!([{"variable": "?1", "type": "Bool"}]));
    assert_eq!(json(View::Explain, "not 1")["diagnostics"][0]["code"], "mismatch");
    assert_eq!(json(View::Derive, "not True")["derivation"]["premises"][1]["expression"], "True");
    assert_eq!(json(View::Constraints, "(1 +")["diagnostics"][0]["code"], "syntax");
}

#[test]
fn a_long_trace_is_cut_unless_all_is_asked_for() {
    let (mut session, text) = (session(), format!("[{}True]", "1, ".repeat(400)));
    let cut = ask(&mut session, View::Explain, Format::Text, &text).text;
    assert!(cut.lines().count() < 310 && cut.contains("--all") && cut.contains("Int is not Bool"));
    let all =
        session.ask(View::Explain, &text, &Style { format: Format::Text, width: 80, color: false, all: true }).text;
    assert!(all.lines().count() > 1000 && !all.contains("--all"));
}

#[test]
fn substitutions() {
    let mut session = session();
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
        let answer = ask(&mut session, View::Subst, Format::Text, text);
        answer.text + &codes(&answer.diagnostics)
    });
}

#[test]
fn statements() {
    let mut session = session();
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
        let answer = ask(&mut session, View::Judge, Format::Text, text);
        assert_eq!(answer.succeeded, answer.text.starts_with("holds"));
        answer.text.lines().next().map_or_else(|| codes(&answer.diagnostics), String::from)
    });
}

#[test]
fn elaboration_names_only_what_is_in_scope() {
    let program = "data Maybe = No\n\
        found = lookup 1 []\n\
        ambiguous = (\\x -> let y = x in 1) [] -- nothing says what the list holds\n\
        outer (x :: b) = let (p, q) = (x, id); r y = (y :: _, x) in q (r p)\n";
    let mut session = session();
    let (text, _) = session.elaborate(&source(program)).unwrap();
    assert_eq!(codes(session.check(&source(&text)).diagnostics()), "");
    insta::assert_snapshot!(text);
}
