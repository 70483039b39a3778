//! The examples in the README and `docs/` are true. `UPDATE_DOCS=1 cargo test manual` rewrites their output.
//!
//! A `console` block holds shell commands after `$ `, and a `repl` block entries after a prompt, each followed
//! by what it prints. A `haskell` block is a program that must check.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{MINHS, check, converse, transcript};

fn shell(line: &str) -> String {
    let path = format!(
        "{}:{}",
        Path::new(MINHS).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut command = Command::new("sh");
    command.args(["-c", line]).env("PATH", path).env("COLUMNS", "100");
    transcript(command, "")
}

fn console_block(block: &str) -> String {
    block
        .lines()
        .filter_map(|line| line.strip_prefix("$ "))
        .map(|line| format!("$ {line}\n{}", shell(line)))
        .collect()
}

/// Each entry's output is what it adds to that of the entries before it.
fn repl_block(block: &str) -> String {
    let mut entries: Vec<Vec<&str>> = Vec::new();
    for line in
        block.lines().filter(|line| line.starts_with("minhs> ") || line.starts_with("     |"))
    {
        match entries.last_mut() {
            Some(entry) if line.starts_with(' ') => entry.push(line),
            _ => entries.push(vec![line]),
        }
    }
    let (mut input, mut printed, mut text) = (String::new(), 0, String::new());
    for entry in entries {
        input.extend(
            entry.iter().map(|line| format!("{}\n", line.get("minhs> ".len()..).unwrap_or(""))),
        );
        let output = converse(&input);
        text += &format!("{}\n{}", entry.join("\n"), &output[printed..]);
        printed = output.len();
    }
    text
}

/// A page with the output of its examples as it is now.
fn refreshed(page: &str) -> String {
    let refresh = |(index, piece): (usize, &str)| match piece
        .split_once('\n')
        .filter(|_| index % 2 == 1)
    {
        Some(("console", block)) => format!("console\n{}", console_block(block).trim_end()),
        Some(("repl", block)) => format!("repl\n{}", repl_block(block).trim_end()),
        Some(("haskell", program)) => {
            assert!(check(program).diagnostics().is_empty(), "{}", check(program).diagnostics()[0]);
            piece.to_string()
        }
        _ => piece.to_string(),
    };
    page.split("\n```").enumerate().map(refresh).collect::<Vec<_>>().join("\n```")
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
        assert!(
            readme.contains(&format!("(docs/{})", path.file_name().unwrap().display())),
            "{}",
            path.display()
        );
    }
}
