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

use super::line_state::{SharedLine, Wait};
use crate::editor::{Class, classes};
use crate::repl::commands::{self, Action, COMMANDS, Command};
use crate::source::Span;
use crate::syntax::token::tokens;

const KEYWORDS: [&str; 11] = [
    "case", "data", "deriving", "else", "forall", "let", "letrec", "recfun", "then", "where", "of",
];
/// A longer line is not coloured, because colouring redraws the whole line at every key.
const LONGEST_COLORED: usize = 4000;

const PROMPT: Style = AnsiColor::Blue.on_default().bold();
const COMMAND: Style = Style::new().bold();

/// rustyline's callbacks.
pub struct Helper {
    /// The names in scope, in order.
    pub names: Vec<String>,
    state: SharedLine,
    /// Whether the line is finished, so that no bracket should stay marked.
    is_final: Cell<bool>,
}

impl Helper {
    /// A helper that knows no names yet.
    pub fn new(state: SharedLine) -> Helper {
        Helper { names: Vec::new(), state, is_final: Cell::new(false) }
    }
}

impl rustyline::Helper for Helper {}

impl Validator for Helper {}

impl Hinter for Helper {
    type Hint = String;

    /// There are no hints, but this is the one callback that sees every change to the line.
    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<String> {
        self.state.on_change(line);
        None
    }
}

/// Where the argument of a line's command starts, and the command if it is a known one.
/// On a line with no command, that is the start of the line.
fn split_command(line: &str) -> (usize, Option<&'static Command>) {
    if !line.trim_start().starts_with(':') {
        return (0, None);
    }
    let indentation = line.len() - line.trim_start().len();
    let (name, _) = commands::split(line);
    (indentation + 1 + name.len(), commands::find(name).ok())
}

/// The positions of the bracket at or just before the cursor, and of its partner.
fn matching_brackets(code: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for (token, span) in tokens(code) {
        if token.opens() {
            open.push(span.range().start);
        } else if token.closes() {
            pairs.extend(open.pop().map(|start| [start, span.range().start]));
        }
    }
    let pair_at = |at: usize| pairs.iter().copied().find(|pair| pair.contains(&at));
    pair_at(cursor).or_else(|| pair_at(cursor.checked_sub(1)?))
}

/// Code with its tokens coloured, and with the brackets at two offsets marked.
fn colored(code: &str, brackets: Option<[usize; 2]>) -> String {
    let is_marked = |span: Span| brackets.is_some_and(|pair| pair.contains(&span.range().start));
    let mut text = String::new();
    let mut written = 0;
    for (span, class) in classes(code) {
        let style = match class {
            _ if is_marked(span) => Style::new().bold().invert(),
            Class::Keyword => AnsiColor::Magenta.on_default().bold(),
            Class::Constructor => AnsiColor::Cyan.on_default(),
            Class::Number => AnsiColor::Yellow.on_default(),
            Class::Text => AnsiColor::Green.on_default(),
            Class::Comment => Style::new().dimmed(),
            Class::Operator => AnsiColor::Blue.on_default(),
            _ => continue,
        };
        text += &code[written..span.range().start];
        text += &format!("{style}{}{style:#}", &code[span.range()]);
        written = span.range().end;
    }
    text + &code[written..]
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let (start, command) = split_command(line);
        let (name, code) = line.split_at(start);
        let name =
            if name.is_empty() { String::new() } else { format!("{COMMAND}{name}{COMMAND:#}") };
        if command.is_some_and(Command::takes_path) || line.len() > LONGEST_COLORED {
            return (name + code).into();
        }
        let cursor = cursor.checked_sub(start).filter(|_| !self.is_final.get());
        (name + &colored(code, cursor.and_then(|cursor| matching_brackets(code, cursor)))).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        format!("{PROMPT}{prompt}{PROMPT:#}").into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        // A paste is coloured once, when its line is complete.
        self.is_final.get()
            || (line.len() <= LONGEST_COLORED && self.state.lock().wait == Wait::Forever)
    }
}

/// The words that start with a prefix. Choosing one writes it with `suffix` after it.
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

/// The files and folders that could finish a path, and the offset of its last component.
fn paths(typed: &str) -> (usize, Vec<Pair>) {
    let start = typed.rfind(std::path::is_separator).map_or(0, |slash| slash + 1);
    let (folder, prefix) = typed.split_at(start);
    let folder = match (folder.strip_prefix("~/"), dirs::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => Path::new(".").join(folder),
    };

    let mut names = Vec::new();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if let Ok(name) = entry.file_name().into_string()
            && (!name.starts_with('.') || prefix.starts_with('.'))
        {
            names.push(if entry.path().is_dir() { name + "/" } else { name });
        }
    }
    names.sort();
    (start, starting_with(prefix, names.iter().map(String::as_str), ""))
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
        let (end_of_name, command) = split_command(before);
        if end_of_name < cursor && command.is_some_and(Command::takes_path) {
            // A path may hold spaces, so it is all the rest of the line.
            let typed = before[end_of_name..].trim_start().trim_start_matches(['"', '\'']);
            let (start, candidates) = paths(typed);
            return Ok((cursor - typed.len() + start, candidates));
        }

        let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '?');
        let start = before.trim_end_matches(is_letter).len();
        let word = &before[start..];
        let commands = COMMANDS.iter().map(|command| command.name);
        let candidates = match command.map(|command| command.action) {
            _ if end_of_name == cursor => starting_with(word, commands, " "),
            Some(Action::Help) => starting_with(word, commands.chain(["syntax"]), ""),
            Some(Action::Set) => starting_with(word, ["full", "off", "on", "time", "unicode"], ""),
            Some(Action::Browse) => starting_with(word, ["all", "prelude"], ""),
            _ => starting_with(word, self.names.iter().map(String::as_str).chain(KEYWORDS), ""),
        };
        Ok((start, candidates))
    }
}
