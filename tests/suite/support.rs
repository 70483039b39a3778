//! Ways to ask minhs something, through the library or through the binary.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use minhs::{Diagnostic, Interpreter, Report, Source};

/// The binary under test.
pub const MINHS: &str = env!("CARGO_BIN_EXE_minhs");

/// A program as a source.
pub fn source(text: &str) -> Source {
    Source::new("test.mhs", text)
}

/// The report on a program.
pub fn check(text: &str) -> Report {
    Interpreter::new().check(&source(text))
}

/// The codes of some diagnostics, with spaces between.
pub fn codes(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(Diagnostic::code).collect::<Vec<_>>().join(" ")
}

/// An answer, or the codes of the errors in its place.
pub fn or_codes(answer: Result<String, minhs::Error>) -> String {
    answer.unwrap_or_else(|error| codes(error.diagnostics()))
}

/// The value of a program's `main`, or the codes of its errors.
pub fn run(text: &str) -> String {
    let mut minhs = Interpreter::new();
    let report = minhs.load(&source(text));
    if report.is_ok() { or_codes(minhs.eval("main")) } else { codes(report.diagnostics()) }
}

/// Fails with every row of a table for which `answer` is not what the row expects.
pub fn assert_table(rows: &[(&str, &str)], mut answer: impl FnMut(&str) -> String) {
    let wrong = rows
        .iter()
        .map(|&(question, expected)| (question, expected, answer(question)))
        .filter(|(_, expected, got)| got != expected);
    let wrong: Vec<String> = wrong
        .map(|(question, expected, got)| {
            format!("{question}\n  expected {expected}\n       got {got}")
        })
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

/// Runs a command with its flags, such as `derive --format=json`, on some text, at 80 columns.
pub fn ask(command: &str, text: &str) -> Ending {
    minhs(&command.split(' ').chain(["-"]).collect::<Vec<_>>(), text)
}

/// The same for a command that can answer in JSON.
pub fn ask_json(command: &str, text: &str) -> serde_json::Value {
    let Ending { out, err, .. } = ask(&format!("{command} --format=json"), text);
    serde_json::from_str(&out).unwrap_or_else(|_| panic!("{command} {text}\n{out}{err}"))
}

/// How a process ended.
pub struct Ending {
    /// Its exit status.
    pub status: i32,
    /// Its standard output.
    pub out: String,
    /// Its standard error.
    pub err: String,
}

impl Ending {
    /// The codes of the errors that it drew, with spaces between.
    pub fn codes(&self) -> String {
        let codes = self
            .err
            .lines()
            .filter_map(|line| Some(line.strip_prefix("error[")?.split_once(']')?.0));
        codes.collect::<Vec<_>>().join(" ")
    }
}

/// Runs the binary with some arguments and standard input.
pub fn minhs(arguments: &[&str], input: impl AsRef<[u8]>) -> Ending {
    let mut command = Command::new(MINHS);
    let mut child = command
        .args(arguments)
        .env("COLUMNS", "80")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // It need not read its input, and may fill its output before it has.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ending {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Standard output and standard error of a command, in the order that a terminal would show them.
pub fn transcript(mut command: Command, input: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    drop(command);
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    child.wait().unwrap();
    text
}

/// What the REPL prints for some piped input.
pub fn converse(input: &str) -> String {
    transcript(Command::new(MINHS), input)
}
