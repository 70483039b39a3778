//! What happens as the user types: colour, matching brackets and completion.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::Path;

use anstyle::{AnsiColor, Style};
use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use super::reading::Shared;
use crate::editor::{Class, classes};
use crate::repl::commands::{self, Action, COMMANDS};
use crate::syntax::token::tokens;

const KEYWORDS: [&str; 11] = [
    "case", "data", "deriving", "else", "forall", "let", "letrec", "recfun", "then", "where", "of",
];
/// Colouring redraws the whole line at every key, which a longer one is too slow for.
const LONGEST_COLORED: usize = 4000;

const PROMPT: Style = AnsiColor::Blue.on_default().bold();
const COMMAND: Style = Style::new().bold();

/// rustyline's callbacks.
pub struct Helper {
    /// The names in scope, in order.
    pub names: Vec<String>,
    shared: Shared,
    /// Whether the line is finished, so that no bracket should stay marked.
    is_final: Cell<bool>,
}

impl Helper {
    /// A helper that knows no names yet.
    pub fn new(shared: Shared) -> Helper {
        Helper { names: Vec::new(), shared, is_final: Cell::new(false) }
    }
}

impl rustyline::Helper for Helper {}

impl Validator for Helper {}

impl Hinter for Helper {
    type Hint = String;

    /// There are no hints, but this is the one callback that sees every change to the line.
    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<String> {
        self.shared.follow(line);
        None
    }
}

/// Where the code on a line starts: after its command, or nowhere if that takes a path.
fn start_of_code(line: &str) -> (usize, Option<Action>) {
    let Some(colon) =
        line.find(|c: char| !c.is_whitespace()).filter(|&at| line[at..].starts_with(':'))
    else {
        return (0, None);
    };
    let (name, _) = commands::split(line);
    (colon + 1 + name.len(), commands::find(name).ok().map(|command| command.action))
}

/// The positions of the bracket at or just before the cursor, and of its partner.
fn matching_brackets(code: &str, cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (token, span) in tokens(code) {
        if token.opens() {
            open.push(span.range().start);
        } else if token.closes() {
            pairs.extend(open.pop().map(|start| [start, span.range().start]));
        }
    }
    [Some(cursor), cursor.checked_sub(1)]
        .into_iter()
        .flatten()
        .find_map(|at| pairs.iter().find(|pair| pair.contains(&at)).copied())
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let (start, action) = start_of_code(line);
        let (command, code) = line.split_at(start);
        let mut colored = if command.is_empty() {
            String::new()
        } else {
            format!("{COMMAND}{command}{COMMAND:#}")
        };
        if matches!(action, Some(Action::Load | Action::Elaborate)) || line.len() > LONGEST_COLORED
        {
            return (colored + code).into();
        }
        let pair = cursor
            .checked_sub(start)
            .filter(|_| !self.is_final.get())
            .and_then(|cursor| matching_brackets(code, cursor));
        let mut written = 0;
        for (span, class) in classes(code) {
            let range = span.range();
            let style = match class {
                _ if pair.is_some_and(|pair| pair.contains(&range.start)) => {
                    Style::new().bold().invert()
                }
                Class::Keyword => AnsiColor::Magenta.on_default().bold(),
                Class::Constructor => AnsiColor::Cyan.on_default(),
                Class::Number => AnsiColor::Yellow.on_default(),
                Class::Text => AnsiColor::Green.on_default(),
                Class::Comment => Style::new().dimmed(),
                Class::Operator => AnsiColor::Blue.on_default(),
                _ => continue,
            };
            colored +=
                &format!("{}{style}{}{style:#}", &code[written..range.start], &code[range.clone()]);
            written = range.end;
        }
        (colored + &code[written..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        format!("{PROMPT}{prompt}{PROMPT:#}").into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        // A paste is coloured once, when its line is complete.
        self.is_final.get()
            || (line.len() <= LONGEST_COLORED && self.shared.with(|reading| reading.wait.is_none()))
    }
}

fn starting_with<'a>(
    prefix: &str,
    words: impl IntoIterator<Item = &'a str>,
    suffix: &str,
) -> Vec<Pair> {
    let fitting = words.into_iter().filter(|word| word.starts_with(prefix));
    fitting
        .map(|word| Pair { display: word.into(), replacement: format!("{word}{suffix}") })
        .collect()
}

/// The files and folders that could finish a path. It may hold spaces, so it is all the rest of the line.
fn paths(typed: &str) -> (usize, Vec<Pair>) {
    let (folder, prefix) =
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |slash| slash + 1));
    let expanded = folder
        .strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| Path::new(".").join(folder), |(rest, home)| home.join(rest));
    let entries = std::fs::read_dir(expanded).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| {
        Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" })
    });
    let mut names: Vec<String> =
        names.filter(|name| !name.starts_with('.') || prefix.starts_with('.')).collect();
    names.sort();
    (folder.len(), starting_with(prefix, names.iter().map(String::as_str), ""))
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let start = before
            .trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '?'))
            .len();
        let (word, commands) = (&before[start..], COMMANDS.iter().map(|command| command.name));
        let candidates = match start_of_code(before) {
            (end, _) if end == cursor => starting_with(word, commands, " "),
            (end, Some(Action::Load | Action::Elaborate)) => {
                let typed = before[end..].trim_start().trim_start_matches(['"', '\'']);
                let (skipped, candidates) = paths(typed);
                return Ok((cursor - typed.len() + skipped, candidates));
            }
            (_, Some(Action::Help)) => starting_with(word, commands, ""),
            (_, Some(Action::Set)) => {
                starting_with(word, ["full", "off", "on", "time", "unicode"], "")
            }
            (_, Some(Action::Browse)) => starting_with(word, ["all", "prelude"], ""),
            _ => starting_with(word, self.names.iter().map(String::as_str).chain(KEYWORDS), ""),
        };
        Ok((start, candidates))
    }
}
