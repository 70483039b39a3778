//! What the fuzzers in `fuzz/` have found, so that none of it comes back.

use crate::support::ask;

#[test]
fn a_scheme_name_cannot_hold_a_character_that_a_terminal_obeys() {
    for name in ["n\x1b", "\x1bn", "n\u{202e}m", "n\"\x1b\""] {
        let ending = ask("constraints --notation scheme", &format!("(lambda ({name}) {name})"));
        assert_eq!((ending.codes().as_str(), ending.out.as_str()), ("syntax", ""), "{name:?}");
    }
}

/// A grammar that holds a strong reference to itself is never freed, and each question builds one.
#[cfg(target_os = "linux")]
#[test]
fn questions_in_other_notations_leave_no_memory_behind() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let mut repl = Command::new(crate::support::MINHS)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut input = repl.stdin.take().unwrap();
    let mut output = BufReader::new(repl.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut kilobytes_after = |rounds| {
        // The answer to `:set` shows that the questions before it have been answered.
        let questions = ":type fun f -> f\n:type (lambda (f) f)\n:type (f: Int) => f\n";
        writeln!(input, "{}:set", questions.repeat(rounds)).unwrap();
        let answers = output.by_ref().take_while(|line| !line.starts_with("unicode"));
        assert_eq!(answers.filter(|line| line.contains("::")).count(), 3 * rounds);

        let status = std::fs::read_to_string(format!("/proc/{}/status", repl.id())).unwrap();
        let used = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
        used.trim_end_matches("kB").trim().parse::<usize>().unwrap()
    };
    let before = kilobytes_after(2);
    let after = kilobytes_after(20);
    drop(input);
    repl.wait().unwrap();
    assert!(after < before + 1000, "{before} KB grew to {after} KB");
}
