//! The REPL with its input piped in.

mod agreement;
mod files;

use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{MINHS, assert_table, converse, minhs};

/// The results alone, with `; ` between them.
fn results(input: &str) -> String {
    minhs(&[], input).out.lines().collect::<Vec<_>>().join("; ")
}

#[test]
fn definitions_shadow_and_extend() {
    let rows = [
        ("2\nit * it\n1 / 0\nit", "2 :: Int; 4 :: Int; 4 :: Int"),
        (
            "a = 1\nf _ = a\na = 'c'\n(f 0, a)",
            "a :: Int; f :: forall a. a -> Int; a :: Char; (1, 'c') :: Int * Char",
        ),
        ("f :: Int -> Int\n1\nlet f x = x", "1 :: Int; f :: Int -> Int"),
        ("f :: Int -> Int\nf x = True\nf x = x\nf x = x", "f :: Int -> Int; f :: forall a. a -> a"),
        ("f 0 = 1\nf n = n * f (n - 1)\nf 4", "f :: Int -> Int; f :: Int -> Int; 24 :: Int"),
        (
            "f :: Int -> Int\nf 0 = 1\n:t 1\nf _ = 2\nf 0",
            "f :: Int -> Int; 1 :: Int; f :: Int -> Int; 1 :: Int",
        ),
        ("f 0 = 1\nf 0 = 2\nf 0", "f :: Int -> Int; f :: Int -> Int; 2 :: Int"),
        ("f 0 = 1\nf 1 = 'c'\nf 1 = 5\nf 0", "f :: Int -> Int; f :: Int -> Int; 1 :: Int"),
        ("f 0 = 1\nf (a, _) = a", "f :: Int -> Int; f :: forall a b. a * b -> a"),
        ("f _ = 1\nf 0 = 2\nf 1", "f :: forall a. a -> Int; f :: Int -> Int"),
        (
            "data T = A Int\na = A 1\ndata T = B\n[a, B]\na",
            "data T = A Int; a :: T; data T = B; A 1 :: T",
        ),
        ("a :: Int\na = 'c'\na :: _\na = 'c'", "a :: Char"),
        ("-- One.\na :: Int\na = 1\n:i a", "a :: Int; a :: Int;   One.;   Defined at <input 2>:3."),
        (
            ":{\nx = 1 {- about x -}\ny = 2\n:}\n:i y",
            "x :: Int; y :: Int; y :: Int;   Defined at <input 1>:2.",
        ),
        (
            "{- One. -}\na :: Int\na = 1\n:i a",
            "a :: Int; a :: Int;   One.;   Defined at <input 2>:3.",
        ),
        ("a = 1\n:reset\na", "a :: Int; Only the prelude is in scope now."),
    ];
    assert_table(&rows, results);
}

#[test]
fn entries_span_lines() {
    let rows = [
        (":t max\n  1", "max 1 :: Int -> Int"),
        (":print unlines\n  [\"a\", \"b\"]\n:p [1]", "a; b; [1]"),
        (":{\n:t 1\n:}", "1 :: Int"),
        ("[1,\n2]\n3", "[1, 2] :: [Int]; 3 :: Int"),
        ("if True\nthen 1\nelse 2", "1 :: Int"),
        ("let a = 1\nin a", "1 :: Int"),
        ("f n\n  | n > 0 = 1\n\n  | otherwise = 2\nf 0", "f :: Int -> Int; 2 :: Int"),
        (":type (1,\n'c')", "(1, 'c') :: Int * Char"),
        (":{\na = b\n\nb = 1\n:}\na", "a :: Int; b :: Int; 1 :: Int"),
        ("a = (1 +\nb = 2\nb", "b :: Int; 2 :: Int"),
        ("{- a\nb = 1 -}\n2", "2 :: Int"),
        ("1\r\n2\r\n:q\r\n3", "1 :: Int; 2 :: Int"),
    ];
    assert_table(&rows, results);
}

#[test]
fn the_exit_status_says_whether_any_input_failed() {
    for (input, status) in [
        ("1\n", 0),
        ("not 1\n1\n", 1),
        (":nope\n", 1),
        (":{\n1\n", 1),
        (":judge |- 1 :: Bool\n", 1),
    ] {
        assert_eq!(minhs(&["repl"], input).status, status, "{input}");
    }
}

#[test]
fn commands() {
    let input = "-- Twice as much.\ndouble n = n * 2\n:i double Just Maybe (+) lenght\n\
        :e\n:lod\n:load\n:help set\n:set unicode\n:t fst\n:set\n:unify --format json a ~ Int\n\
        :elab k x y = x\nbroken n = head []\n0\nbroken 1\n:help\n:help letrec\n:help letrc\n";
    insta::assert_snapshot!(converse(input));
}

#[test]
fn every_example_in_the_help_works() {
    let help = converse(":help\n");
    let examples: Vec<&str> = help
        .lines()
        .filter_map(|line| line.rsplit_once("  :"))
        .map(|(_, example)| example)
        .filter(|it| !it.contains(".m") && *it != "fix")
        .collect();
    assert_eq!(examples.len(), 16);
    for example in examples {
        assert_eq!(minhs(&[], format!(":{example}\n")).status, 0, "{example}");
    }
}

#[cfg(unix)]
#[test]
fn input_that_cannot_be_read_is_an_error() {
    use std::fs::File;
    let folder = tempfile::tempdir().unwrap();
    for command in ["repl", "-"] {
        for input in [File::open(folder.path()), File::create(folder.path().join("only written"))] {
            let output = Command::new(MINHS).arg(command).stdin(input.unwrap()).output().unwrap();
            assert_eq!(output.status.code(), Some(2), "{command}");
            assert!(output.stderr.starts_with(b"error: cannot read"));
        }
    }
}

#[test]
fn an_endless_line_or_entry_meets_the_size_limit() {
    let comment = format!("-- {}\n", "x".repeat(1 << 16));
    for (start, repeated) in [("", "1".repeat(1 << 16)), ("1 +\n", format!("1 + {comment}"))] {
        let mut child =
            Command::new(MINHS).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(start.as_bytes()).unwrap();
        while input.write_all(repeated.as_bytes()).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("too large"));
    }
}

#[test]
fn fix_runs_the_last_entry_with_its_first_fix() {
    let rows = [
        ("lenght [1]\n:fix", "length [1]\n1 :: Int\n"),
        ("revrese (tial \"abc\")\n:fix\n:fix", "reverse (tail \"abc\")\n\"cb\" :: String\n"),
        (":print revrese \"ab\"\n:fix", ":print reverse \"ab\"\nba\n"),
        (":type take \"ab\" 1\n:f", ":type take 1 \"ab\"\ntake 1 \"ab\" :: String\n"),
        ("half :: Int -> Int\nhalf n = div (n, 2)\n:fix\nhalf 8", "4 :: Int\n"),
        ("lenght [1]\n2\n:fix", "error: there is no fix for the last entry\n"),
    ];
    for (input, ending) in rows {
        let said = converse(input);
        assert!(said.ends_with(ending), "{input}\n{said}");
    }
}
