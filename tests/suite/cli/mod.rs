//! The command line: streams, exit statuses, flags, and files as people save them.

mod fix;
mod mark;

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{MINHS, check, minhs, run};

#[test]
fn answers_and_exit_statuses() {
    let rows: &[(&[&str], &str, i32, &str)] = &[
        (&["eval", "-1 - 1"], "", 0, "-2\n"),
        (&["eval", "\"a\""], "", 0, "\"a\"\n"),
        (&["type", "--unicode", "fst"], "", 0, "∀a b. a × b → a\n"),
        (&["type", "-"], "succ\n  1\n", 0, "Int\n"),
        (&["-"], "main = \"b\"\n\"a\\n\"\n1", 0, "a\n1\nb\n"),
        (&["run", "-"], "1\nmain = 1 / 0", 1, "1\n"),
        (&["run", "-"], "1\nmain = not 0", 1, ""),
        (&["run", "-"], "a = 1", 1, ""),
        (
            &["run", "--input", "examples/words/rhyme.txt", "-"],
            "main = not . null . words",
            0,
            "True\n",
        ),
        (&["run", "--input", "-", "-"], "main = words", 2, ""),
        (&["run", "--input", "no-such.txt", "-"], "main = words", 2, ""),
        (&["check", "-"], "a = 1 / 0\nf [] = a", 0, "a :: Int\nf :: forall a. [a] -> Int\n"),
        (&["--no-prelude", "eval", "[1 .. 1 + 1]"], "", 0, "[1, 2]\n"),
        (&["--no-prelude", "eval", "id"], "", 1, ""),
        (&["eval", "--load", "examples/numbers.mhs", "factorial 4"], "", 0, "24\n"),
        (&["eval", "--max-memory", "1M", "length [1 .. 1000000]"], "", 1, ""),
        (&["eval", "--max-memory", "lots", "1"], "", 2, ""),
        (&["eval"], "", 2, ""),
        (&["eval", "--bogus"], "", 2, ""),
        (&["explian", "id"], "", 2, ""),
        (&["chekc"], "", 2, ""),
        (&["run", "examples"], "", 2, ""),
        (&["run", "-"], "\0\x01", 2, ""),
    ];
    for (arguments, input, status, out) in rows {
        let ending = minhs(arguments, input);
        assert_eq!(
            (ending.status, ending.out.as_str()),
            (*status, *out),
            "{arguments:?}: {}",
            ending.err
        );
        assert!(*status == 0 || !ending.err.is_empty());
    }
}

#[test]
fn flags_mean_the_same_in_the_shell_and_at_the_prompt() {
    let rows: &[(&str, &[&str], &str)] = &[
        ("explain", &["--fragment", "--format=json"], "not True"),
        ("explain", &["--format", "json", "--fragment"], "not True"),
        ("explain", &["--format=latex", "--format=JSON"], "not True"),
        ("explain", &["--context", "--substitution", "--all"], "\\x -> not x"),
        ("derive", &["--monomorphic"], "let f = id in (f '\"', f 1)"),
        ("derive", &["--rules", "W", "--notation=textbook"], "λx. x"),
        ("derive", &["--rules", "none"], "1"),
        ("unify", &["--constants", "N,S"], "X -> N ~ S -> Y"),
        ("unify", &["--answer", "[a := Int, b := Int]"], "a ~ b"),
        ("step", &["--machine", "e"], "length \" --calls\""),
        ("step", &["--machine=c", "--calls"], "1"),
    ];
    for (command, flags, question) in rows {
        let shell = minhs(&[&[*command, *question], *flags].concat(), "");
        let flags = flags.join(" ");
        for line in [format!("{flags} {question}"), format!("{question} {flags}")] {
            let prompt = minhs(&[], format!(":{command} {line}"));
            assert_eq!(prompt.out, shell.out, "{command} {line}");
            assert_eq!(prompt.status == 0, shell.status == 0, "{command} {line}");
        }
    }
}

#[test]
fn colour_comes_only_when_asked_for_in_a_pipe() {
    assert!(!minhs(&["eval", "not 1"], "").err.contains('\x1b'));
    assert!(minhs(&["--color", "always", "eval", "not 1"], "").err.contains('\x1b'));
    assert!(minhs(&["explain", "not True", "--color=always"], "").out.contains('\x1b'));
}

#[test]
fn check_reports_on_every_file() {
    let ending = minhs(
        &["check", "--json", "no-such.mhs", "-", "examples/course.mhs"],
        "é = 1\nb = (é, no_é)",
    );
    let lines: Vec<Value> =
        ending.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((ending.status, lines.len()), (2, 3));
    assert_eq!(lines[0]["error"], "cannot read no-such.mhs: there is no such file");
    assert_eq!(
        lines[1]["diagnostics"][0]["span"],
        json!({"start": 16, "end": 21, "line": 2, "column": 9})
    );
    assert_eq!(
        lines[2],
        json!({
            "file": "examples/course.mhs",
            "definitions": [{"name": "main", "type": "Int * Int"}],
            "diagnostics": [],
        })
    );
}

#[test]
fn at_most_twenty_diagnostics_are_drawn() {
    let program: String = (0..25).map(|n| format!("a{n} = not {n}\n")).collect();
    let err = minhs(&["check", "-"], program).err;
    assert_eq!(err.matches("error[").count(), 20);
    assert!(err.contains("5 more"));
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let clean = "main =\n  let naïve = \"é\"\n  in naïve ++ \"!\" -- €\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let saved = [
        format!("\u{feff}{clean}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
        [clean.as_bytes(), b"-- \xff"].concat(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace("  ", "\t").into_bytes(),
        clean.replace(' ', "\u{a0}").into_bytes(),
        format!("#!/usr/bin/env minhs\n{}", clean.trim_end()).into_bytes(),
    ];
    for bytes in saved {
        assert_eq!(minhs(&["run", "-"], &bytes).out, "é!\n", "{bytes:?}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = Command::new(MINHS)
        .args(["eval", "[1 .. 100000]"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

fn programs_in(folder: &str) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<String> = paths
        .filter(|path| path.extension().is_some_and(|it| it == "mhs"))
        .map(|path| path.to_str().unwrap().into())
        .collect();
    paths.sort();
    paths
}

#[test]
fn the_examples_run_and_elaborate() {
    let mut outputs = String::new();
    for path in programs_in("examples") {
        let ending = minhs(&[&path], "");
        assert_eq!((ending.status, ending.err.as_str()), (0, ""), "{path}");
        let elaborated = minhs(&["elaborate", &path], "").out;
        assert_eq!(
            minhs(&["check", "-"], &elaborated).out,
            minhs(&["check", &path], "").out,
            "{path}"
        );
        assert_eq!(minhs(&["run", "-"], &elaborated).out, ending.out, "{path}");
        outputs +=
            &format!("> {}\n{}\n", Path::new(&path).file_name().unwrap().display(), ending.out);
    }
    insta::assert_snapshot!(outputs);
}

#[test]
fn the_ill_typed_examples_are_refused() {
    let codes: Vec<String> = programs_in("examples/ill-typed")
        .iter()
        .map(|path| run(&std::fs::read_to_string(path).unwrap()))
        .collect();
    assert_eq!(
        codes,
        ["mismatch", "infinite-type infinite-type", "mismatch mismatch unbound", "too-general"]
    );
}

#[test]
fn the_benchmarks_check() {
    for path in programs_in("benches/programs") {
        assert!(check(&std::fs::read_to_string(&path).unwrap()).diagnostics().is_empty(), "{path}");
    }
}
