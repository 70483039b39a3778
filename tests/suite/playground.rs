//! The requests of the page in `web/`, asked as its workers ask them.

use std::time::Duration;

use minhs::internal::Playground;
use serde_json::{Value, json};

struct Worker(Playground);

impl Worker {
    fn new() -> Worker {
        Worker(Playground::new(|| Duration::ZERO))
    }

    fn ask(&mut self, request: Value) -> Value {
        serde_json::from_str(&self.0.answer(&request.to_string())).unwrap()
    }

    fn enter(&mut self, program: &str, text: &str) -> Value {
        self.ask(json!({
            "kind": "enter", "program": program, "text": text, "width": 80,
        }))
    }
}

fn draw(program: &str, command: &str, text: &str) -> Value {
    let request = json!({
        "kind": "draw", "program": program, "command": command, "flags": "", "text": text,
        "width": 80,
    });
    Worker::new().ask(request)
}

/// The text of a line that has a face for each piece.
fn plain(line: &Value) -> String {
    line.as_array().unwrap().iter().map(|piece| piece[1].as_str().unwrap()).collect()
}

/// What was written to the screen, without its colours, and with the kind of each piece.
fn written(pieces: &Value) -> String {
    let piece = |piece: &Value| {
        let mut parts = piece["text"].as_str().unwrap().split('\x1b');
        let start = parts.next().unwrap().to_string();
        let text = parts.fold(start, |text, part| text + part.split_once('m').unwrap().1);
        format!("{}: {text}", piece["kind"].as_str().unwrap())
    };
    pieces.as_array().unwrap().iter().map(piece).collect()
}

#[test]
fn frames_say_each_step_and_every_type_that_changes() {
    let mut shown = String::new();
    for term in [r"\x -> let y = not x in id y", r"\x -> (not x, x + 1)"] {
        let drawing = &draw("", "explain", term)["drawing"];
        shown += &format!("> {term}\n");
        for frame in drawing["frames"].as_array().unwrap() {
            let step = &drawing["steps"][frame["step"].as_u64().unwrap() as usize];
            let expression = step["expression"].as_str().unwrap();
            shown += &format!("{expression}: {}\n", plain(&frame["says"]));
            for field in ["context", "types", "place", "origins"] {
                shown.extend(frame.get(field).map(|value| format!("    {field} {value}\n")));
            }
        }
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn too_many_frames_are_refused() {
    let answer = draw("", "explain", &format!("[{}1]", "1, ".repeat(4000)));
    assert!(answer["drawing"].is_null());
    assert!(written(&answer["report"]).contains("too much to step through"));
}

#[test]
fn a_derivation_lists_each_judgement_after_its_parent() {
    let drawing = &draw("", "derive", "not True")["drawing"];
    let line = |it: &Value| format!("{} {} {}", it["parent"], it["rule"], plain(&it["conclusion"]));
    let lines: Vec<String> = drawing["judgements"].as_array().unwrap().iter().map(line).collect();
    let expected = [
        r#"null "App" |- not True :: Bool"#,
        r#"0 "Var" |- not :: Bool -> Bool"#,
        r#"0 "Con" |- True :: Bool"#,
    ];
    assert_eq!(lines, expected);
}

#[test]
fn an_ill_typed_term_is_said_to_have_no_derivation() {
    let answer = draw("", "derive", "not 1");
    assert!(answer["caveat"].as_str().unwrap().starts_with("There is no derivation"));
    assert!(answer["drawing"]["frames"].is_array());
}

#[test]
fn tables_keep_their_faces() {
    let drawing = &draw("", "unify", "a ~ Int")["drawing"];
    assert_eq!(drawing["tables"][0]["rows"][0]["cells"][1], json!([["rule", "Eliminate"]]));
    assert_eq!(plain(&drawing["conclusion"][0]), "mgu: [a := Int]");
    let steps = &draw("", "step", "1 + 2")["drawing"]["tables"][0]["rows"];
    assert_eq!(plain(&steps[1]["cells"][1]), "3");
}

#[test]
fn a_name_shows_its_definition_in_the_program() {
    let program = "-- 𝑥\ntwice f x = f (f x)\nbroken = 1 + True";
    let answer = draw(program, "explain", "twice");
    assert_eq!(answer["source"], program);
    assert_eq!(answer["drawing"]["steps"][0]["span"], json!({"start": 6, "end": 25}));
}

#[test]
fn latex_is_a_whole_document_or_nothing() {
    let latex = |text| {
        let request = json!({
            "kind": "latex", "program": "", "command": "derive", "flags": "", "text": text,
        });
        Worker::new().ask(request)
    };
    assert!(latex("1").as_str().unwrap().starts_with("\\documentclass"));
    assert!(latex("(1").is_null());
}

#[test]
fn the_editor_is_answered_in_utf16_units() {
    let program = "a = \"𝑥é\"\nlong = a ++ 1\nb = lo";
    let mut worker = Worker::new();
    let analysis = worker.ask(json!({"kind": "analyse", "program": program}));
    assert_eq!(analysis["definitions"][0]["type"], "String");
    assert_eq!(analysis["definitions"][1]["span"], json!({"start": 10, "end": 14}));
    assert_eq!(analysis["diagnostics"][0]["code"], "mismatch");

    let hover = worker.ask(json!({"kind": "hover", "program": program, "start": 17, "end": 17}));
    assert_eq!(hover["code"], json!(["a :: String"]));
    let names = worker.ask(json!({"kind": "complete", "program": program, "start": 30, "end": 30}));
    assert_eq!(names["span"], json!({"start": 28, "end": 30}));
    assert!(names["options"].as_array().unwrap().iter().any(|option| option["name"] == "long"));

    let colours = worker.ask(json!({"kind": "colour", "text": "\"𝑥\" 1"}));
    assert_eq!(colours[1], json!({"start": 5, "end": 6, "class": "token-number"}));
}

#[test]
fn a_run_prints_values_and_errors() {
    let run = |program| {
        let request = json!({"kind": "run", "program": program, "width": 80});
        written(&Worker::new().ask(request))
    };
    assert_eq!(run("1 + 1\nmain = \"hi\""), "result: 2\nhi\n");
    assert_eq!(run("a = 1"), "note: Define main to see its value here.\n");
    assert!(run("f n = 1 + f n\nmain = f 0").starts_with("diagnostics: error[limit]"));
}

#[test]
fn the_repl_follows_the_program_and_waits_for_unfinished_lines() {
    let mut worker = Worker::new();
    assert_eq!(written(&worker.enter("a = 1", "a + 1")["output"]), "result: 2 :: Int\n");
    assert_eq!(worker.enter("a = 1", "(a +"), json!({"output": [], "entry": null}));
    assert_eq!(
        written(&worker.enter("a = 5", "a")["output"]),
        "note: (the program has changed, and is loaded again)\nresult: 5 :: Int\n"
    );
    let refused = worker.enter("a = 5", ":load other.mhs");
    assert!(written(&refused["output"]).contains("the only file here is main.mhs"));
    assert_eq!(refused["entry"]["succeeded"], false);
}

#[test]
fn sound_definitions_work_beside_an_error() {
    let faults = [
        "bad = not 1",
        "bad x = (",
        "bad = \"unclosed",
        "bad = missing",
        "bad :: Int",
        "bad :: Int\nbad = True",
        "bad :: Missing\nbad = bad",
        "bad = 1\nother = 2\nbad = 3",
        "bad 0 = 1\nbad n\n  | n > 0 = True",
        "data T = Made Missing\nbad = Made",
        "type T = Missing\nbad :: T\nbad = 1",
        "infixl 5 +++\na +++ b = not 1\nbad = 1 +++ 2",
        "bad = good True",
        "{- é\n-}\nbad = 'é' + 1",
    ];
    for fault in faults {
        let program = format!("good n = n + late\n{fault}\nuser = bad\nlate = 1\nshadow bad = bad");
        let mut worker = Worker::new();
        let sound = written(&worker.enter(&program, "shadow (good 1)")["output"]);
        assert!(sound.ends_with("result: 2 :: Int\n"), "{fault}: {sound}");
        assert_eq!(worker.enter(&program, "user")["entry"]["succeeded"], false, "{fault}");

        assert!(draw(&program, "step", "good 1")["drawing"]["tables"].is_array(), "{fault}");
        let refusal = written(&draw(&program, "step", "user")["report"]);
        assert!(refusal.contains("`user` cannot be used here yet"), "{fault}: {refusal}");
    }
}

#[test]
fn a_faulty_definition_is_never_taken_for_the_prelude_s() {
    for fault in ["length xs = not 1", "length xs = (", "length xs = = 1", "length :: Int"] {
        let program = format!("{fault}\nsize = length [1]");
        let mut worker = Worker::new();
        assert_eq!(worker.enter(&program, "size")["entry"]["succeeded"], false, "{fault}");
        let output = written(&worker.enter(&program, "length []")["output"]);
        assert!(output.contains("keeps the program's `length` from being loaded"), "{fault}");
        assert!(draw(&program, "step", "length []")["drawing"].is_null(), "{fault}");
    }
}

#[test]
fn one_switch_sets_the_signs_everywhere() {
    let mut worker = Worker::new();
    for kind in ["analyse", "hover", "draw", "enter"] {
        for (unicode, signs) in [(true, "∀"), (false, "forall")] {
            let request = json!({
                "kind": kind, "unicode": unicode, "program": "f x = x", "start": 0, "end": 0,
                "command": "explain", "flags": "", "width": 80,
                "text": if kind == "enter" { ":type f" } else { "f" },
            });
            assert!(worker.ask(request).to_string().contains(signs), "{kind}, {signs}");
        }
    }
}

#[test]
fn a_new_repl_takes_over_the_entries_of_a_stopped_one() {
    let mut entry = Worker::new().enter("a = 1", "b = a + 1")["entry"].clone();
    entry["kind"] = "replay".into();
    let mut worker = Worker::new();
    assert!(worker.ask(entry).is_null());
    assert_eq!(written(&worker.enter("a = 1", "b")["output"]), "result: 2 :: Int\n");
}

#[test]
fn a_sheet_s_exercises_are_found_and_marked() {
    let sheet = "Prose.\n```\n:type double\n    Int -> Int\n```\n:step double 1\n    3\n:type 1";
    let mut worker = Worker::new();
    let places = json!([
        {"question": ":type double", "line": 3, "end": 4},
        {"question": ":step double 1", "line": 6, "end": 7},
        {"question": ":type 1", "line": 8, "end": 8},
    ]);
    assert_eq!(worker.ask(json!({"kind": "exercises", "sheet": sheet})), json!({"Ok": places}));

    let mut mark =
        |program| worker.ask(json!({"kind": "mark", "sheet": sheet, "program": program}));
    let marked = mark("double n = 2 * n");
    let exercises = marked["Ok"]["exercises"].as_array().unwrap();
    let verdicts: Vec<&Value> = exercises.iter().map(|it| &it["verdict"]).collect();
    assert_eq!(verdicts, ["correct", "wrong", "incomplete"]);
    assert!(mark("double = not 1")["Err"].as_str().unwrap().contains("definitions have an error"));
}

#[test]
fn a_request_that_is_not_understood_gets_null() {
    for request in ["", "{}", r#"{"kind": "dance"}"#, r#"{"kind": "colour", "text": 1}"#] {
        assert_eq!(Worker::new().0.answer(request), "null");
    }
}
