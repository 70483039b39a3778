//! The examples in the README and `docs/` are true. `UPDATE_DOCS=1 cargo test manual` rewrites
//! their output.
//!
//! A `console` block holds shell commands after `$ `, and a `repl` block entries after a prompt,
//! each followed by what it prints. A `haskell` block is a program that must check. One that is
//! opened as `haskell main.mhs` is also saved under that name, for the page's entries to load.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::{MINHS, check, transcript};

const PROMPT: &str = "minhs> ";
const CONTINUATION: &str = "     |";

/// What a command prints, with the binary under test first on the path.
fn shell(line: &str) -> String {
    let folder = Path::new(MINHS).parent().unwrap().display();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", line]).env("PATH", path).env("COLUMNS", "100");
    transcript(command, "")
}

fn console_block(block: &str) -> String {
    let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
    commands.map(|line| format!("$ {line}\n{}", shell(line))).collect()
}

/// Whether a line goes on with an entry. A judgement that is printed may start with `|-`.
fn is_continuation(line: &str) -> bool {
    line.strip_prefix(CONTINUATION).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
}

/// The REPL is run once for each entry, with those before it, to tell which output is that entry's.
fn repl_block(block: &str, folder: &Path) -> String {
    let mut entries: Vec<Vec<&str>> = Vec::new();
    for line in block.lines() {
        match entries.last_mut() {
            Some(entry) if is_continuation(line) => entry.push(line),
            _ if line.starts_with(PROMPT) => entries.push(vec![line]),
            _ => {}
        }
    }
    let mut input = String::new();
    let mut earlier_output = String::new();
    let mut text = String::new();
    for entry in entries {
        for line in &entry {
            input += line.get(PROMPT.len()..).unwrap_or("");
            input += "\n";
        }
        let mut command = Command::new(MINHS);
        command.current_dir(folder);
        let output = transcript(command, &input);
        text += &format!("{}\n{}", entry.join("\n"), &output[earlier_output.len()..]);
        earlier_output = output;
    }
    text
}

/// A code block, from its language to its last line, with the output that its examples have now.
/// `saved` is where the page's programs are, once it has saved one.
fn refreshed_block(block: &str, saved: &mut Option<TempDir>) -> String {
    let (opening, lines) = block.split_once('\n').unwrap_or((block, ""));
    let words: Vec<&str> = opening.split(' ').collect();
    match words[..] {
        ["console"] => format!("console\n{}", console_block(lines).trim_end()),
        ["repl"] => {
            let folder = saved.as_ref().map_or(Path::new("."), TempDir::path);
            format!("repl\n{}", repl_block(lines, folder).trim_end())
        }
        ["haskell", ..] => {
            let report = check(lines);
            assert!(report.diagnostics().is_empty(), "{}", report.diagnostics()[0]);
            if let Some(name) = words.get(1) {
                let folder = saved.get_or_insert_with(|| TempDir::new().unwrap());
                std::fs::write(folder.path().join(name), lines).unwrap();
            }
            block.to_string()
        }
        _ => block.to_string(),
    }
}

fn refreshed(page: &str) -> String {
    // Between the fences, prose and code take turns.
    let mut pieces: Vec<String> = page.split("\n```").map(String::from).collect();
    let mut saved = None;
    for block in pieces.iter_mut().skip(1).step_by(2) {
        *block = refreshed_block(block, &mut saved);
    }
    pieces.join("\n```")
}

fn pages() -> Vec<PathBuf> {
    let files = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    files
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain(["README.md".into()])
        .collect()
}

#[test]
#[cfg_attr(not(unix), ignore = "the examples are for a POSIX shell")]
fn the_examples_print_what_the_manual_says() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let now = refreshed(&page);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, now).unwrap();
        } else {
            let difference =
                page.lines().zip(now.lines()).find(|(written, printed)| written != printed);
            assert!(page == now, "{} is out of date: {difference:?}", path.display());
        }
    }
}

#[test]
fn every_page_is_linked_from_the_readme() {
    let readme = std::fs::read_to_string("README.md").unwrap();
    for path in pages().iter().filter(|path| path.starts_with("docs")) {
        let name = path.file_name().unwrap().display();
        assert!(readme.contains(&format!("(docs/{name})")), "{name}");
    }
}
