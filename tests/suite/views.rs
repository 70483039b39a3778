//! `explain`, `constraints`, `derive`, `unify`, `subst`, `judge` and `elaborate`. The manual's
//! transcripts test them too.

use minhs::Interpreter;
use serde_json::{Value, json};

use crate::support::{ask, ask_json, assert_table, check, codes, converse, minhs};

/// A term with every kind of expression and pattern in it.
pub const EVERY_FORM: &str = "letrec f (Just [a, _]) t@(b, \"s\") | a > -b = \
    [y | (x, 1) <- [], let y = x, True] ++ [a, 1 .. b] where c = (+ 1); f _ _ = (0 :) [] \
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
    for view in [
        "explain",
        "explain --substitution --context",
        "constraints",
        "derive",
        "derive --rules=w",
        "derive --rules=constraints",
    ] {
        let text = ask(view, EVERY_FORM).out;
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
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
    assert_eq!(
        ask_json("explain", "not True")["steps"][3]["unifier"],
        json!([{"variable": "?1", "type": "Bool"}])
    );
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
        ("[a := [b]] [b := Int, c := b]", "[a := [Int], b := Int, c := b]\n"),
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
        ("|- \\(x :: a) -> not x :: a -> Bool", "does not hold"),
        ("|- \\(x :: a) -> not x : Bool -> Bool", "holds"),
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

#[test]
fn a_term_with_no_type_gets_no_principal_one() {
    assert!(!ask("judge", r"|- \(x :: a) -> not x :: a -> Bool").out.contains("principal"));
}

#[test]
fn a_claim_is_derived_as_it_stands() {
    let rows = [
        (r"|- \x -> x : Bool -> Bool", r"|- \x -> x :: Bool -> Bool"),
        (r"|- [] :: forall a b. [a * a]", "|- [] :: forall a b. [a * a]"),
        (r"f : a -> b, x : a |- f x : b", "f :: a -> b, x :: a |- f x :: b"),
        ("|- () : ()", "|- () :: ()"),
        (
            r"|- \x -> x : Bool -> Int",
            "the principal type is `forall a. a -> a`, and `Bool -> Int` is no instance of it: \
             Int is not Bool",
        ),
    ];
    assert_table(&rows, |text| ask("derive", text).out.lines().last().unwrap().trim().into());
}

#[test]
fn a_small_derivation_is_a_tree_at_eighty_columns_and_a_let_is_one_figure() {
    assert!(ask("derive", r"\n -> n * 2").out.contains("─ Lam"));
    let latex = ask("derive --fragment", r"let p = \x -> (x, x) in (fst (p 4), snd (p True))").out;
    assert_eq!(
        (latex.matches("DisplayProof").count(), latex.contains("documentclass")),
        (1, false)
    );
}

#[test]
fn definitions_end_with_their_types() {
    for view in
        ["explain", "constraints", "derive", "derive --rules=w", "derive --rules=constraints"]
    {
        let program = "data T = L | N T T\nboth t = (size t, pick t)\n\
            size L = 1\nsize (N a b) = size a\npick x = x";
        let out = ask(view, program).out;
        assert!(
            out.ends_with("both :: T -> Int * T\nsize :: T -> Int\npick :: forall a. a -> a\n"),
            "{view}\n{out}"
        );
    }
}

#[test]
fn a_name_shows_its_definition_while_that_still_means_the_same() {
    let shown = converse(
        "one = 1\nnext n = n + one\n:explain next\n:explain succ\none = True\n:explain next",
    );
    assert_eq!(shown.matches("Def next n = n + one").count(), 1, "{shown}");
    assert!(shown.contains("Var succ") && shown.contains("Var next"), "{shown}");
}

#[test]
fn without_generalisation_a_name_has_one_type() {
    let rows = [
        (r"let i = \x -> x in (i 1, i True)", "mismatch"),
        (r"let i = \x -> x in (i, i 1)", "(Int -> Int) * Int\n"),
        ("i x = x; a = i 1; b = i True", "mismatch"),
        ("i x = x; a = i 1", "i :: Int -> Int\na :: Int\n"),
        ("let i :: a -> a; i x = x in (i 1, id True)", "Int * Bool\n"),
    ];
    assert_table(&rows, |text| {
        let ending = ask("type --monomorphic", text);
        ending.out.clone() + &ending.codes()
    });
}

#[test]
fn the_views_solve_an_equation_in_the_same_way() {
    let unifier = |view, text| {
        ask_json(view, text)["steps"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|step| step.get("unifier").or(step.get("changed")).cloned())
            .next_back()
    };
    let expected = Some(json!([{"variable": "p", "type": "q"}]));
    assert_eq!(
        [unifier("unify", "p ~ q"), unifier("explain", "x :: p, y :: q |- [x, y]")],
        [expected.clone(), expected]
    );
    for step in ask_json("constraints", r"f :: p |- \(x :: q) y -> [f x, f y, y]")["steps"]
        .as_array()
        .unwrap()
    {
        assert!(
            step["rule"] != "Orient" || step["left"].as_str().unwrap().contains([' ', '[']),
            "{step}"
        );
    }
}

#[test]
fn constraints_lists_every_variable_that_it_uses() {
    let json = ask_json("constraints", EVERY_FORM);
    let unknowns = |text: String| {
        text.split(|c: char| c != '?' && !c.is_ascii_digit())
            .filter(|word| word.starts_with('?'))
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let listed: Vec<_> = json["variables"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["variable"].as_str().unwrap())
        .collect();
    assert_eq!(
        unknowns(json["equations"].to_string())
            .into_iter()
            .find(|it| !listed.contains(&it.as_str())),
        None
    );
    assert_eq!(ask_json("constraints", "let k x = 1 in 2")["equations"][1]["right"], "?1 -> ?2");
}

#[test]
fn nothing_is_cut_in_json_or_latex() {
    let names: Vec<String> = (0..25).map(|n| format!("a_rather_long_variable{n}")).collect();
    let term = format!("\\{} -> ({})", names.join(" "), names.join(", "));
    for view in ["explain", "constraints", "derive", "derive --rules=w"] {
        let json = ask_json(view, &term).to_string();
        assert!(json.contains(&names.join(", ")) && !json.contains('…'), "{view}");
    }
    assert!(!ask("explain --format=latex", &term).out.contains("ldots"));
}

#[test]
fn an_echoed_term_reads_back() {
    let term = "\\l -> case l of\n  [] -> 0\n  h : t -> case t of\n    [] -> h\n    _ -> 2 -- two";
    let echo = ask_json("explain", term)["expression"].as_str().unwrap().to_string();
    assert_eq!(ask("type", &echo).out, "[Int] -> Int\n", "{echo}");
}

#[test]
fn answers_are_marked() {
    let rows = [
        ("[a := Int, b := [Int]]", "0 correct"),
        ("[b := [a]] [a := Int]", "0 correct"),
        ("{a = Int, b = Int list}", "0 correct"),
        ("[a := Int, b := [a]]", "1 not a unifier"),
        ("[a := [a]]", "1 not a unifier"),
        ("[a := Int, b := [Int], c := Bool]", "1 a unifier, but not the most general"),
        ("[a := Int, b := [Int], c := d]", "1 a unifier, but not the most general"),
        ("[a := Int, b := [Int], z := Int]", "1 a unifier, but not the most general"),
        ("[a := Int, b := [Int], c := d, d := c]", "0 correct"),
        ("a = Int, b = [Int]", "0 correct"),
        ("No unifier", "1 wrong"),
        ("[a := Int", "1 "),
    ];
    assert_table(&rows, |answer| {
        let ending = minhs(&["unify", "--answer", answer, "a * b * c * d ~ Int * [a] * c * d"], "");
        format!("{} {}", ending.status, ending.out.split(':').next().unwrap())
    });
    assert!(
        minhs(&["unify", "--answer=[]", "a ~ [a]"], "").out.contains("these equations have none")
    );
    assert!(
        minhs(&["unify", "--answer=no unifier", "a ~ [a]"], "")
            .out
            .starts_with("correct: there is no unifier")
    );
}

#[test]
fn statements_are_compared() {
    let rows = [
        (r"|- \x -> x : a -> a / |- \y -> y : Int -> Int", "the first is stronger"),
        (r"|- \x -> x : a -> a / |- \y -> y : forall b. b -> b", "they are equally strong"),
        (
            "f : Int -> Int |- f 1 : Int / f : forall a. a -> a |- f 1 : Int",
            "the first is stronger",
        ),
        ("x : Int, y : Int |- x : Int / x : a |- x : a", "the second is stronger"),
        ("x : a, y : b |- x : a / x : b, y : a |- x : b", "they are equally strong"),
        ("x : a, y : a |- x : a / x : Int, y : Bool |- x : Int", "they cannot be compared"),
        ("x : a |- x : a / x : a |- x : forall b. b", "the second is stronger"),
        ("|- succ : Int -> Int / succ : Bool |- succ : Int -> Int", "they cannot be compared"),
        (r"|- \x y -> x : a -> b -> a / |- \p -> \q -> p : a -> a -> a", "the first is stronger"),
        (r#"|- "a -> \nb" : String / |- "a nb" : String"#, "they cannot be compared"),
        (r"|- \x y -> x : a -> a -> a / |- \x y -> y : a -> a -> a", "they cannot be compared"),
    ];
    assert_table(&rows, |both| {
        let (first, second) = both.split_once(" / ").unwrap();
        minhs(&["judge", first, "--versus", second], "").out.lines().next().unwrap().into()
    });
}

#[test]
fn the_prompt_takes_the_same_flags() {
    let rows: [(&str, &[&str]); 8] = [
        (":explain '\\x -> x'", &["explain", "\\x -> x"]),
        (":explain ' '", &["explain", "' '"]),
        (
            ":derive --rules w --format=json succ 1",
            &["derive", "--rules=w", "--format=json", "succ 1"],
        ),
        (
            ":explain --substitution --context \\x -> x 1",
            &["explain", "--substitution", "--context", "\\x -> x 1"],
        ),
        (
            ":constraints let i x = x in i --monomorphic --fragment",
            &["constraints", "--monomorphic", "--fragment", "let i x = x in i"],
        ),
        (":unify --answer [a := Int] a ~ Int", &["unify", "--answer=[a := Int]", "a ~ Int"]),
        (
            ":judge --versus='x : a |- 1 : Int' |- 1 : Int",
            &["judge", "--versus=x : a |- 1 : Int", "|- 1 : Int"],
        ),
        (
            ":subst --notation minhs [int := X] int",
            &["subst", "--notation=minhs", "[int := X] int"],
        ),
    ];
    for (line, arguments) in rows {
        let expected = minhs(arguments, "").out;
        assert!(!expected.is_empty() && minhs(&[], line).out == expected, "{line}");
    }
}

#[test]
fn a_derivation_by_w_states_each_fact_before_it_is_used() {
    let out = ask("derive --rules=w", "\\b -> if b then b else b").out;
    let places = ["?1 fresh", "Var b :: ?1", "gives [?1 := Bool]", "Var b :: Bool"]
        .map(|text| out.find(text));
    assert!(places[0].is_some() && places.is_sorted(), "{out}");
}

#[test]
fn a_claim_is_principal_up_to_renaming_unless_the_context_fixes_a_variable() {
    let rows = [
        (r"|- \x y -> x :: p -> q -> p", "principal"),
        (r"|- \x y -> x :: forall q. p -> q -> p", "principal"),
        (r"x :: a |- \y -> x :: b -> a", "principal"),
        (r"|- \x y -> x :: p -> p -> p", "instance"),
        (r"x :: a |- \y -> y :: a -> a", "instance"),
        (r"x :: a |- \y -> x :: a -> a", "instance"),
        (r"|- \x y -> x :: p -> q -> q", "no-instance"),
        (r"|- not 1 :: Bool", "ill-typed"),
    ];
    assert_table(&rows, |text| ask_json("judge", text)["finding"].as_str().unwrap().into());
    assert!(ask("judge", rows[0].0).out.ends_with("`p -> q -> p` is that type, up to renaming\n"));
}

#[test]
fn a_scheme_question_has_its_lecture_s_names() {
    let json = ask_json("constraints", "(lambda (f x) (f (f x)))");
    let row = |row: &Value| format!("{} {}", row["variable"], row["expression"]).replace('"', "");
    let rows: Vec<String> = json["variables"].as_array().unwrap().iter().map(row).collect();
    assert_eq!(rows[..3], ["Tf f", "Tx x", "T1 (f, x)"]);
    let recursive = ask("constraints", "(letrec ((f (lambda (n) (f n)))) f)").out;
    assert!(recursive.contains("Tf ~ ") && !recursive.contains('?'), "{recursive}");
}

#[test]
fn latex_keeps_the_signs_of_the_question() {
    let latex = |text| ask("derive --rules=w --fragment", text).out;
    let textbook = latex("λf:Int -> Int. λx. f (f (f x))");
    assert!(textbook.contains(r"\ensuremath{\lambda}x.\ f") && textbook.contains("$S_{1}$"));
    assert!(textbook.contains(r"(f\ :\ Int\ {-}>\ Int).") && !textbook.contains("::"));
    assert!(latex(r"\x -> x").contains("$::$") && !latex(r"\x -> x").contains("lambda"));
}

#[test]
fn the_solution_under_a_derivation_includes_what_a_let_solved() {
    let out = ask("derive --rules=constraints", r"\b -> let c = not b in not c").out;
    assert!(out.contains("\nsolving gives [?1 := Bool, ?2 := Bool, ?3 := Bool]\n"), "{out}");
}

#[test]
fn an_ill_typed_term_is_said_to_have_no_derivation() {
    assert!(ask("derive", "not 1").out.contains("There is no derivation"));
    assert!(!ask("explain", "not 1").out.contains("derivation"));
}
