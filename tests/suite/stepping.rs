//! `step`: reductions, calls and the machines.

use minhs::Interpreter;
use serde_json::{Value, json};

use crate::support::{ask, ask_json, assert_table, converse, minhs, source};

/// The flags of each way to run a term.
pub const WAYS: [&str; 5] = ["", "--into", "--machine c", "--machine e", "--calls"];

/// The JSON of each of some questions, which may have flags in front, after some entries at the
/// prompt.
pub fn runs(entries: &[&str], questions: impl IntoIterator<Item = String>) -> Vec<Value> {
    let commands: Vec<String> =
        questions.into_iter().map(|it| format!(":step --format json {it}\n")).collect();
    let ending = minhs(&[], entries.join("\n") + "\n" + &commands.concat());
    let runs: Vec<Value> =
        ending.out.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
    assert_eq!(runs.len(), commands.len(), "{}", ending.err);
    runs
}

/// The expression at the start of a run, and after each step.
pub fn lines(run: &Value) -> Vec<&str> {
    let steps = run["steps"].as_array().unwrap().iter();
    std::iter::once(&run["start"])
        .chain(steps)
        .filter_map(|step| step["expression"].as_str())
        .collect()
}

/// A value, or the message of the error in its place.
pub fn evaluated(minhs: &mut Interpreter, term: &str) -> Result<String, String> {
    minhs.eval(term).map_err(|error| error.diagnostics()[0].message().to_string())
}

/// The same for a run. The message is that of its last step, which owes nothing to the evaluator.
pub fn ending(minhs: &mut Interpreter, run: &Value) -> Result<String, String> {
    match (run["value"].as_str(), run["steps"].as_array().unwrap().last()) {
        (Some(value), _) => Ok(value.into()),
        (None, Some(last)) if last["rule"] == "Error" => {
            evaluated(minhs, last["expression"].as_str().unwrap())
        }
        _ => panic!("neither a value nor an error: {run}"),
    }
}

/// Fails unless each line of a run has the value of its term, or its error, and its type.
pub fn assert_true(minhs: &mut Interpreter, term: &str, run: &Value) {
    let (value, type_) = (evaluated(minhs, term), minhs.type_of(term).unwrap());
    for line in lines(run) {
        // A message may name a function that the line has had to rename.
        let unprimed = |message: String| message.replace('\'', "");
        assert_eq!(
            evaluated(minhs, line).map_err(unprimed),
            value.clone().map_err(unprimed),
            "{term}\n{line}"
        );
        assert!(
            minhs.type_of(&format!("({line}) :: {type_}")).is_ok(),
            "{term} :: {type_}\n{line}"
        );
    }
}

fn assert_all_true(entries: &[&str], terms: &[&str]) {
    let mut minhs = Interpreter::new();
    entries.iter().for_each(|entry| assert!(minhs.load(&source(entry)).is_ok(), "{entry}"));
    let questions = terms.iter().flat_map(|term| WAYS.map(|flags| format!("{flags} {term}")));
    for (term, runs) in terms.iter().zip(runs(entries, questions).chunks(WAYS.len())) {
        for (flags, run) in WAYS.iter().zip(runs) {
            assert_eq!(ending(&mut minhs, run), evaluated(&mut minhs, term), "{flags} {term}");
        }
        runs[..2].iter().for_each(|run| assert_true(&mut minhs, term, run));
    }
}

/// The lines after the first, each with its rule.
fn steps(question: &str) -> String {
    let run = &runs(
        &["fact 0 = 1; fact n = n * fact (n - 1)", "ten = 5 + 5; facts = map fact"],
        [question.to_string()],
    )[0];
    let step = |step: &Value| {
        format!("{} {}", step["rule"].as_str().unwrap(), step["expression"].as_str().unwrap())
    };
    run["steps"].as_array().unwrap().iter().map(step).collect::<Vec<_>>().join(" ↦ ")
}

#[test]
fn each_rule_does_what_the_manual_says() {
    assert_table(
        &[
            ("(\\x y -> x - y) 1 (-2)", "Beta (\\y -> 1 - y) (-2) ↦ Beta 1 - -2 ↦ Minus 3"),
            ("(recfun f x = x) 1", "Recfun 1"),
            ("fact 1", "Call 1 * fact (1 - 1) ↦ Minus 1 * fact 0 ↦ Call 1 * 1 ↦ Times 1"),
            ("ten + ten", "Name 5 + 5 + ten ↦ Plus 10 + ten ↦ Name 10 + 10 ↦ Plus 20"),
            ("let (a, b) = (1, 2); c = a in c", "Let let c = 1 in c ↦ Let 1"),
            ("1 + (letrec f x = x in f 2)", "Let let f x = x in 1 + f 2 ↦ Call 1 + 2 ↦ Plus 3"),
            (
                "case 1 of n | n > 1 -> 2; _ -> 3",
                "Case if 1 > 1 then 2 else 3 ↦ Greater if False then 2 else 3 ↦ IfFalse 3",
            ),
            ("False && error \"no\" || True", "And False || True ↦ Or True"),
            ("(`div` 2) 9", "Section 9 `div` 2 ↦ Prelude 4"),
            ("-(-1 :: Int)", "Annotation -(-1) ↦ Negate 1"),
            (
                "[x | Just x <- [Nothing, Just 1]]",
                "Generator [x | Just x <- [Just 1]] ↦ Generator 1 : [x | Just x <- []] ↦ \
                 Generator [1]",
            ),
            ("[1 | False]", "Filter []"),
            ("sum [1 .. 2]", "Prelude sum [1, 2] ↦ Prelude 3"),
            ("--into succ 1", "Call 1 + 1 ↦ Plus 2"),
            ("fact $ 0", "Call fact 0 ↦ Call 1"),
            ("1 + 1 / 0", "Error error \"division by zero\""),
            ("(λx:Int. x) 1", "Beta 1"),
            ("((lambda (x) (+ x 1)) 2)", "Beta 2 + 1 ↦ Plus 3"),
            ("--calls sum (map fact [1])", "Call fact 1 ↦ Call fact 0 ↦ Return fact 1"),
            ("--calls facts [0]", "Call facts [0] ↦ Call fact 0 ↦ Return facts [0]"),
            ("--calls let f = \\x -> x; g = recfun h x = x in f (g 1)", "Call g 1 ↦ Call f 1"),
        ],
        steps,
    );
}

#[test]
fn every_line_reads_back() {
    assert_all_true(
        &[],
        &Vec::from_iter(
            include_str!("stepping.txt").lines().filter(|line| !line.starts_with("--")),
        ),
    );
}

#[test]
fn every_line_reads_back_when_names_have_been_taken() {
    let entries = [
        "base = 1 + 1",
        "boom = error \"boom\"",
        "one = 1; f x = if x > 9 then boom else x * one + base",
        "g x = f (f x)",
        "(low, high) = (1, length [1, 2])",
        "loop = loop + 1",
        "data Nest a = End | In a (Nest (a * a))",
        "depth :: Nest a -> Int; depth End = 0; depth (In _ n) = 1 + depth n",
        "deep n = depth n",
        "infixr 5 <+>; a <+> b = a - b",
        "chain x = (x <+> 2) <+> 3 <+> 4",
        "data List a = Nil | Cons a (List a)",
        "f x = 0; one = 0; base = 9; boom = 1; depth = 3; foldl = 4; reverse = 5; a <+> b \
         = a; otherwise = False",
    ];
    let terms = [
        "g 1 + f 1",
        "g 10",
        "(\\f -> g f) base",
        "(low, high, high)",
        "loop",
        "deep (In 1 (In (1, 1) End))",
        "chain 1 <+> 2",
        "sum [foldl, reverse]",
        "foldr (:) [] \"ab\"",
        "(Cons 1 Nil, 1 : tail [2])",
        "case 1 of n | otherwise -> 1; _ -> 2",
    ];
    assert_all_true(&entries, &terms);
}

#[test]
fn a_line_that_cannot_be_written_is_refused() {
    let run = &runs(&["data T = A", "f x = [A]", "data U = A"], ["length (f 1)".to_string()])[0];
    assert_eq!((lines(run), &run["value"]), (vec!["length (f 1)"], &Value::Null));
    assert!(run["diagnostics"][0]["message"].as_str().unwrap().contains("`A`"));
}

#[test]
fn an_ill_typed_term_is_stepped_and_then_refused() {
    let outcome = |term: &str| {
        let endings = WAYS.map(|flags| (ask(format!("step {flags}").trim(), term), flags));
        let (run, plain) = (ask_json("step", term), &endings[0].0);
        for (ending, flags) in &endings {
            assert_eq!(
                (ending.status, ending.out.contains("stuck")),
                (1, run["stuck"].is_string()),
                "{flags} {term}"
            );
        }
        format!("{} {} {}", run["stuck"], run["value"], plain.codes())
    };
    assert_table(
        &[
            ("(\\x -> x + 1) True", "\"True + 1\" null mismatch"),
            ("if 1 then 2 else 3", "\"if 1 then 2 else 3\" null mismatch"),
            ("not 1", "\"not 1\" null mismatch"),
            ("sum [True]", "\"0 + True\" null mismatch"),
            ("(1 + 1) 2", "\"2 2\" null mismatch"),
            ("1 + nowhere", "\"nowhere\" null unbound"),
            ("if True then 1 else False", "null \"1\" mismatch"),
            ("1 : 2", "null \"(1 : 2)\" mismatch"),
            ("(1 / 0) + True", "null null mismatch runtime"),
        ],
        outcome,
    );
}

#[test]
fn what_has_no_value_to_begin_with_is_not_stepped() {
    for term in ["1 +", "x :: Int |- x", "\\x x -> x"] {
        let run = ask_json("step", term);
        assert_eq!(
            (run["steps"].to_string().as_str(), &run["value"]),
            ("[]", &Value::Null),
            "{term}"
        );
        assert_eq!(run["diagnostics"].as_array().unwrap().len(), 1, "{term}");
    }
}

#[test]
fn an_endless_or_huge_run_reaches_a_limit_and_prints_little() {
    let terms = [
        "letrec f n = f n in f 0",
        "letrec f n = 1 + f n in f 0",
        "letrec f x = f (x, x) in f 0",
        "letrec f n = f (n * n) in f 2",
        "length (recfun ones = 1 : ones)",
    ];
    for (term, flags) in terms.iter().flat_map(|term| WAYS.map(|flags| (term, flags))) {
        let ending = ask(format!("step --max-memory 2M {flags}").trim(), term);
        assert!(
            ending.codes().ends_with("limit") && ending.out.len() < 200_000,
            "{flags} {term}\n{}",
            ending.err
        );
    }
}

#[test]
fn the_middle_of_a_long_run_is_left_out_unless_all_is_wanted() {
    let term = "letrec f n = if n == 0 then 7 else f (n - 1) in f 100";
    let (short, whole) = (ask("step", term).out, ask("step --all", term).out);
    assert!(
        short.contains("… 344 more steps; --all shows them")
            && !short.contains("f 50")
            && whole.contains("f 50")
    );
    assert_eq!([&short, &whole].map(|out| out.trim_end().lines().last()), [Some("IfTrue   7"); 2]);
    assert_eq!(lines(&ask_json("step", term)).len(), 404);
}

#[test]
fn the_redex_is_marked() {
    let redex = |term: &str| {
        let start = &ask_json("step", term)["start"];
        let [from, to] = ["start", "end"].map(|end| start["redex"][end].as_u64().unwrap() as usize);
        start["expression"].as_str().unwrap()[from..to].to_string()
    };
    assert_table(
        &[
            ("(\"λ\", 1 + 2, 1 + 2)", "1 + 2"),
            ("[1, succ 2, 3]", "succ 2"),
            ("(\\x y -> x) 1 (2 + 3)", "(\\x y -> x) 1"),
            ("let a = 1 + 1; b = 2 in b", "1 + 1"),
        ],
        redex,
    );
    assert_eq!(ask("step", "(\"語\", 1 + 2)").out.lines().nth(1), Some("             ^^^^^"));
    let coloured = ask("step --color always", "1 + 2 * 3").out;
    assert!(coloured.contains("m2 * 3\x1b[0m") && !coloured.contains('^'), "{coloured}");
}

#[test]
fn the_e_machine_names_its_environments_and_long_bodies() {
    let question = "let add = \\x -> \\y -> x + y in let one = add 1 in one 2";
    insta::assert_snapshot!(ask("step --machine e", question).out);

    let run = &runs(&[], [format!("--machine e {question}")])[0];
    let step = &run["steps"][2];
    assert!(step["expression"].as_str().unwrap().contains("| add = ⟨⟨•, x. Lam"), "{step}");
    assert!(step["abbreviated"].as_str().unwrap().contains("| η₁ ≻"), "{step}");
    assert_eq!(step["names"], json!([{"name": "η₁", "meaning": "(add = ⟨⟨•, x. e₁⟩⟩, •)"}]));
}

#[test]
fn no_last_line_is_written_with_an_error_that_has_been_redefined() {
    let run = &runs(&["error n = n + 1"], ["1 / (1 - 1)".to_string()])[0];
    assert_eq!(run["steps"].as_array().unwrap().last().unwrap()["expression"], "1 / 0");
    assert_eq!(run["diagnostics"][0]["message"], "division by zero");
}

#[test]
fn a_long_where_takes_linear_work() {
    // Substituting into the rest of the block for each function would pass the limit on work.
    let functions: String = (0..4000).map(|n| format!("; g{n} x = g{} x", n + 1)).collect();
    let definition = format!("f n = g3999 n where g4000 x = x + n{functions}");
    assert_eq!(runs(&[&definition], ["--calls f 1".to_string()])[0]["value"], "2");
}

#[test]
fn latex() {
    let pages = ["step --fragment", "step --fragment --machine e"]
        .map(|it| ask(it, "(\\x_1 -> x_1 % 2) 3").out);
    insta::assert_snapshot!(pages.join("\n"));
    // TeX cannot break what is underlined.
    let page = ask("step --fragment", &format!("{} + 1", "9".repeat(200))).out;
    assert!(page.matches("\\allowbreak\\underline").count() >= 19, "{page}");
}

#[test]
fn the_prompt_takes_the_same_flags() {
    assert!(
        converse(":step --machine c -(1 + 2)")
            .lines()
            .any(|line| line.starts_with("Negate") && line.ends_with("≺ -3"))
    );
    assert!(converse("2 + 3\n:st it * 2 --machine=C").ends_with("◦ ≺ 10\n\n"));
    assert!(converse(":step --calls --machine c 1").contains("cannot go with"));
    assert_eq!(ask("step --calls --machine c", "1").status, 2);
}
