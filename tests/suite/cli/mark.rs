//! `minhs mark` and `:mark`: their streams, formats and exit statuses.

use serde_json::Value;

use crate::support::minhs;

const RIGHT: &str = ":type \\x -> x\n    a -> a\n";
const WRONG: &str = ":type \\x -> x\n    a -> b\n";

#[test]
fn the_status_says_whether_every_exercise_is_correct() {
    let rows: &[(&[&str], &str, i32)] = &[
        (&["-"], RIGHT, 0),
        (&["-"], WRONG, 1),
        (&["--json", "-"], WRONG, 1),
        (&["--csv", "-"], WRONG, 1),
        (&["-"], "There is no exercise here.", 1),
        (&["--solve", "-"], WRONG, 0),
        (&["no-such.txt", "-"], RIGHT, 2),
        (&["--questions", "no-such.txt", "-"], RIGHT, 2),
        (&["--json", "--csv", "-"], RIGHT, 2),
        (&["--blanks", "2", "-"], RIGHT, 2),
    ];
    for (flags, sheet, status) in rows {
        assert_eq!(
            minhs(&[&["mark"], *flags].concat(), sheet).status,
            *status,
            "{flags:?} {sheet}"
        );
    }
}

#[test]
fn a_file_that_cannot_be_read_keeps_its_line_and_its_row() {
    let out = minhs(&["mark", "--json", "no-such.txt", "-"], RIGHT).out;
    let lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0]["error"], "cannot read no-such.txt: there is no such file");
    assert_eq!(lines[1]["exercises"][0]["verdict"], "correct");

    let out = minhs(&["mark", "--csv", "no-such.txt", "-"], RIGHT).out;
    assert_eq!(out.lines().nth(1), Some("no-such.txt,,"));
}

#[test]
fn the_prompt_marks_a_sheet_with_its_definitions_in_scope() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("week 3.md");
    std::fs::write(&path, format!("{WRONG}:type mine\n    Char\n")).unwrap();
    let ending = minhs(&[], format!("mine = 'c'\n:mark {}\n", path.display()));
    assert!(ending.out.contains("1 of 2 exercises correct"), "{}", ending.out);
    assert_eq!((ending.status, ending.codes()), (1, "wrong".into()));
}
