//! Marking sheets of exercises. `properties/proofs.rs` tries random derivations.

use minhs::internal::{Blanks, Sheet};
use minhs::{Interpreter, Source};
use serde_json::Value;

fn sheet(text: &str) -> Sheet {
    Sheet::read(&Source::new("sheet.md", text)).unwrap()
}

/// The JSON of each exercise of a sheet.
pub fn mark(minhs: &mut Interpreter, text: &str) -> Vec<Value> {
    let marked = serde_json::to_value(minhs.mark(&sheet(text), None)).unwrap();
    marked["exercises"].as_array().unwrap().clone()
}

/// The lines of an exercise that are not correct.
pub fn faults(exercise: &Value) -> Vec<&Value> {
    let lines = exercise["lines"].as_array().unwrap();
    lines.iter().filter(|line| line["verdict"] != "correct").collect()
}

/// A sheet with its model answers.
pub fn solve(minhs: &mut Interpreter, text: &str, blanks: Blanks) -> String {
    let (solved, errors) = minhs.solve(&sheet(text), blanks);
    assert!(errors.is_empty(), "{text}\n{}", errors[0].message());
    solved
}

fn verdicts(text: &str) -> String {
    let exercises = mark(&mut Interpreter::new(), text);
    let verdicts: Vec<_> = exercises.iter().map(|it| it["verdict"].as_str().unwrap()).collect();
    verdicts.join(" ")
}

#[test]
fn every_valid_answer_is_correct() {
    let exercises = mark(&mut Interpreter::new(), include_str!("right.txt"));
    let refused = exercises.iter().filter(|exercise| exercise["verdict"] != "correct");
    let refused: Vec<String> = refused
        .map(|it| format!("{} {} {:?}", it["question"], it["message"], faults(it)))
        .collect();
    assert!(exercises.len() > 30 && refused.is_empty(), "{}", refused.join("\n"));
}

/// Each line of `slips.txt` that is not correct says so in a comment. The snapshot has the
/// messages.
#[test]
fn each_slip_costs_one_line_and_is_explained() {
    let text = include_str!("slips.txt");
    let lines: Vec<&str> = text.lines().collect();
    let mut shown = String::new();
    let mut mismarked = Vec::new();
    for exercise in mark(&mut Interpreter::new(), text) {
        assert_ne!(exercise["verdict"], "correct", "{exercise}");
        shown += &format!("{}  ({})\n", exercise["question"].as_str().unwrap(), exercise["score"]);
        for line in exercise["lines"].as_array().unwrap() {
            let written = lines[line["line"].as_u64().unwrap() as usize - 1];
            let (written, expected) = written.split_once(" -- ").unwrap_or((written, "correct"));
            if line["verdict"] != expected {
                mismarked.push(format!("{written}: {line}"));
            } else if expected != "correct" {
                let message = line["message"].as_str().unwrap();
                shown += &format!("    {}\n        {message}\n", written.trim());
            }
        }
        if exercise["message"] != "" {
            shown += &format!("    {}\n", exercise["message"].as_str().unwrap());
        }
    }
    insta::assert_snapshot!(shown);
    assert!(mismarked.is_empty(), "{}", mismarked.join("\n"));
}

#[test]
fn model_answers_are_in_the_question_s_notation() {
    let questions = r"Prose stays.
:type fun f -> f [1]
    an old answer
:type λf:X. λa:Y. f (f a)
:type \x -> x x
:unify --working a * [b] ~ [c] * a
:unify [T1 -> T2] = [Number -> T1]
:unify a -> a ~ b -> [b]
:derive \x -> let k y = x in k 1 + 2
:derive |- let rec n l = match l with [] -> 0 | _ :: t -> 1 + n t in n [true] : int
:derive (lambda (f x) (f x 1))
:derive λf. λx. f x
:derive not 1
:step let d x = x + x in d (1 + 2)
:step 1 + True
:step 1 / 0
:step 5
";
    insta::assert_snapshot!(solve(&mut Interpreter::new(), questions, Blanks::default()));
}

#[test]
fn blanks_depend_only_on_the_seed_and_the_question() {
    let mut minhs = Interpreter::new();
    let question = ":derive \\f x -> f (x + 1)\n";
    let mut blanked = |text: &str, seed| solve(&mut minhs, text, Blanks { count: 3, seed });
    let first = blanked(question, 1);
    assert_eq!(first.matches('?').count(), 3);
    assert!(blanked(&format!(":type 1\n{question}"), 1).ends_with(&first));
    assert_ne!(blanked(question, 2), first);
    assert_eq!(verdicts(&first), "incomplete");
}

#[test]
fn the_example_sheets_have_model_answers() {
    let sheets = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/sheets"));
    let mut minhs = Interpreter::new();
    for entry in sheets.unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let given = verdicts(&text);
        assert!(given.starts_with("correct") && given.ends_with("incomplete"), "{given}");
        assert!(!given.contains("wrong") && !given.contains("unreadable"), "{given}\n{text}");
        let solved = solve(&mut minhs, &text, Blanks::default());
        assert!(verdicts(&solved).split(' ').all(|verdict| verdict == "correct"), "{solved}");
    }
}

#[test]
fn a_sheet_may_come_from_any_editor() {
    let sheets = [
        ":type not\r\n\tBool -> Bool\r\n",
        ":type not\r  Bool -> Bool\r",
        "\u{feff}:type fun x -> x\n\u{a0}\u{a0}’a −> ’a",
        "\u{c}:step “a” ++ “b”\n\n  “ab”  -- joined\n",
        "```\n:type 1\n  Int\n```\n  not an answer\n:load other.mhs\n  nor this",
        ":derive (1, 2)\n\t|- (1, 2) : Int * Int\n\t\t|- 1 : Int\n         |- 2 : Int",
    ];
    for text in sheets {
        assert_eq!(verdicts(text), "correct", "{text:?}");
    }
}

#[test]
fn a_long_list_of_faults_names_the_command_that_shows_them_all() {
    let ending = crate::support::minhs(&["mark", "-"], ":type 1\n".repeat(30));
    assert!(ending.err.contains("`minhs mark --json` lists them all"), "{}", ending.err);
}

#[test]
fn the_teacher_s_questions_count() {
    let teacher = sheet(":type not\n:type \\x -> x\n:type 1\n");
    let student = sheet(":type 1\n  Int\n:type   not\n  Bool -> Bool\n:type 2\n  Int\n");
    let marked = Interpreter::new().mark(&student, Some(&teacher));
    assert_eq!(marked.summary(), "2 of 3 exercises correct (1 incomplete)");
    let lines: Vec<_> = marked.exercises.iter().map(|exercise| exercise.line).collect();
    assert_eq!(lines, [Some(3), None, Some(1)]);
}

#[test]
fn loaded_definitions_are_in_scope() {
    let mut minhs = Interpreter::new();
    let program = "data Tree a = Leaf | Node (Tree a) a\ntype Row a = [a]\ndouble n = n + n";
    assert!(minhs.load(&Source::new("course.mhs", program)).is_ok());
    let text = ":type \\x -> Node Leaf [x]\n  a -> Tree (Row a)\n:step double 2\n  2 + 2\n  4";
    assert!(minhs.mark(&sheet(text), None).is_correct());
}

#[test]
fn what_is_too_large_is_refused_and_spoils_only_itself() {
    for text in [":type 1\n".repeat(101), format!(":type 1\n{}", "  Int\n".repeat(2001))] {
        let error = Sheet::read(&Source::new("sheet.md", text)).err().unwrap();
        assert_eq!(error.code(), "limit");
    }
    let doubling = |join| {
        (0..40).map(|n| format!("a{n} {join} a{0} * a{0}", n + 1)).collect::<Vec<_>>().join(", ")
    };
    let contexts: String = (0..40).map(|n| format!("  G{} = G{n}, G{n}\n", n + 1)).collect();
    let lets: String = (0..16).map(|n| format!("let f{} x = f{n} (f{n} x) in ", n + 1)).collect();
    let answers = [
        format!(":type 1\n  {}Int{}", "(".repeat(2000), ")".repeat(2000)),
        format!(":unify {}\n  [{}]", doubling("~"), doubling(":=")),
        format!(":derive 1\n  G0 =\n{contexts}  G40 |- 1 : Int"),
        ":derive 1\n  G = H\n  H = G\n  G |- 1 : Int".into(),
        format!(":type let f0 x = (x, x) in {lets}1\n  Int"),
        ":step (recfun f x = f (x + 1)) 0\n  1".into(),
    ];
    for answer in answers {
        assert_eq!(
            verdicts(&format!("{answer}\n:type 1\n  Int")),
            "unreadable correct",
            "{answer}"
        );
    }
}
