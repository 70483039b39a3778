//! Where one entry ends and the next begins.

use super::commands;
use crate::interpreter::shortfall;
use crate::syntax::progress::{self, Progress, continues};
use crate::syntax::scan::{Depth, is_blank};
use crate::syntax::token::{Token, tokens};

/// How far some code has got. Code that is too large to parse counts as complete, so that the
/// interpreter gets it and reports the limit.
fn progress(code: &str) -> Progress {
    if shortfall(code).is_some() { Progress::Complete } else { progress::progress(code) }
}

/// An entry of more bytes than this counts as unfinished while a bracket is open. It is not parsed.
const LONG_ENTRY: usize = 1024;
/// The most bytes that are parsed to find where one entry ends.
const MOST_PARSED: usize = 4 << 20;

/// One thing for the REPL to do.
#[derive(Debug, PartialEq)]
pub enum Entry {
    /// A command, with its colon.
    Command(String),
    /// Definitions and expressions that are checked together, as in a file.
    Code(String),
    /// Several lines of code that were pasted. They may be a file, or a series of entries.
    Paste(String),
    /// A `:{` that was never closed.
    UnclosedBlock,
}

/// Whether a line is a command, such as `:t x`, and not code that starts with `:`, such as `: xs`.
fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|rest| {
        rest.starts_with(|c: char| c.is_alphabetic() || "?{}!".contains(c))
            || rest.trim().is_empty()
    })
}

/// Whether a line starts with a name, and has an `=` before any keyword.
fn is_definition(line: &str) -> bool {
    let words: Vec<Token> =
        tokens(line).map(|(token, _)| token).take_while(|token| !token.is_keyword()).collect();
    words.first() == Some(&Token::Name) && words.contains(&Token::Equals)
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

/// How far some typed or pasted text has got.
pub fn progress_of(text: &str) -> Progress {
    match split_paste(text).pop() {
        Some(Entry::UnclosedBlock) => Progress::Unfinished,
        _ if text.trim_end().ends_with(":}") => Progress::Complete,
        Some(Entry::Command(line)) => match commands::expression_in(&line).map(progress) {
            Some(Progress::Unfinished) => Progress::Unfinished,
            Some(Progress::InBlock) if line.contains('\n') => Progress::InBlock,
            _ => Progress::Complete,
        },
        Some(Entry::Code(code) | Entry::Paste(code)) => progress(&code),
        None => Progress::Complete,
    }
}

/// Whether some text ends inside `:{` or a comment, where an empty line ends nothing.
pub fn is_inside_block(text: &str) -> bool {
    let in_comment = tokens(text).last().is_some_and(|(token, span)| {
        token == Token::Invalid && text[span.range()].starts_with("{-")
    });
    in_comment || split_paste(text).last() == Some(&Entry::UnclosedBlock)
}

/// Splits text from the terminal at its commands. All the code between two of them is one entry.
pub fn split_paste(text: &str) -> Vec<Entry> {
    Splitter { keeps_code_together: true, ..Splitter::default() }.split(text)
}

/// Gathers lines into entries. An entry is over only when a line comes that does not continue it.
#[derive(Default)]
pub struct Splitter {
    /// Whether all the code between two commands is one entry, as in a paste.
    keeps_code_together: bool,
    /// The lines of the entry under way.
    pending: String,
    /// The indentation of the entry's first line of code, once it has one.
    margin: Option<usize>,
    /// The brackets that are open. Counting them is quicker than parsing the entry.
    brackets: Depth,
    /// How many bytes have been parsed to learn that the entry is unfinished.
    parsed: usize,
    is_command: bool,
    /// Whether the entry began with `:{`.
    in_block: bool,
}

impl Splitter {
    /// All the entries in some text.
    pub fn split(mut self, text: &str) -> Vec<Entry> {
        let mut entries: Vec<Entry> = text.lines().flat_map(|line| self.push(line)).collect();
        entries.extend(self.finish());
        entries
    }

    /// Takes a line, and returns the entries that it completes.
    pub fn push(&mut self, line: &str) -> Vec<Entry> {
        let mut done = Vec::new();
        match line.trim() {
            ":}" if self.in_block => {
                let text = self.take();
                done.push(if is_command(&text) { Entry::Command(text) } else { Entry::Code(text) });
            }
            _ if self.in_block => self.append(line),
            ":{" => {
                done.extend(self.finish());
                self.in_block = true;
            }
            _ => {
                if !self.is_continued_by(line) {
                    done.extend(self.finish());
                    self.is_command = is_command(line);
                }
                self.append(line);
                // Only an expression can go on to another line, and `:quit` must not wait for one.
                if self.is_command && commands::expression_in(&self.pending).is_none() {
                    done.extend(self.finish());
                }
            }
        }
        done
    }

    /// The last entry, when no more lines come.
    pub fn finish(&mut self) -> Option<Entry> {
        let Splitter { in_block, is_command, keeps_code_together, .. } = *self;
        match self.take() {
            _ if in_block => Some(Entry::UnclosedBlock),
            text if is_command => Some(Entry::Command(text.trim().into())),
            text if text.trim().is_empty() => None,
            text if keeps_code_together && text.trim().contains('\n') => Some(Entry::Paste(text)),
            text => Some(Entry::Code(text)),
        }
    }

    /// The size of the entry under way.
    pub fn pending_bytes(&self) -> usize {
        self.pending.len()
    }

    /// Returns the entry under way, and starts a new one.
    fn take(&mut self) -> String {
        let fresh =
            Splitter { keeps_code_together: self.keeps_code_together, ..Splitter::default() };
        std::mem::replace(self, fresh).pending
    }

    fn append(&mut self, line: &str) {
        if self.margin.is_none() && !is_blank(line) {
            self.margin = Some(indentation(line));
        }
        for (token, _) in tokens(line) {
            self.brackets.pass(token);
        }
        // A comment with a blank line after it documents nothing, so it is dropped.
        if self.margin.is_none() && line.trim().is_empty() {
            return self.pending.clear();
        }
        self.pending += line;
        self.pending.push('\n');
    }

    fn is_unfinished(&self) -> bool {
        let code = if self.is_command {
            commands::expression_in(&self.pending)
        } else {
            Some(self.pending.as_str())
        };
        code.is_some_and(|code| progress(code) == Progress::Unfinished)
    }

    fn is_continued_by(&mut self, line: &str) -> bool {
        let Some(margin) = self.margin else { return !is_command(line) };
        if is_command(line) && indentation(line) <= margin {
            return false;
        }
        if (self.keeps_code_together && !self.is_command)
            || indentation(line) > margin
            || continues(line)
            || line.trim().is_empty()
        {
            return true;
        }
        // Parsing the entry again at every line takes quadratic time. Past a limit, only an empty
        // line or a command ends it.
        if self.parsed > MOST_PARSED {
            return !self.pending.ends_with("\n\n");
        }
        if self.pending.len() <= LONG_ENTRY || self.brackets.open() == 0 || is_definition(line) {
            self.parsed += self.pending.len();
            return self.is_unfinished() && !self.cannot_take(line);
        }
        true
    }

    /// Whether a line is a definition that the unfinished entry has no place for. After `a = (1 +`,
    /// the line `b = 2` starts a new entry, but after `a = let` it does not.
    fn cannot_take(&self, line: &str) -> bool {
        is_definition(line)
            && tokens(&self.pending).all(|(token, _)| {
                !matches!(token, Token::Let | Token::LetRec | Token::Where | Token::Invalid)
            })
    }
}

/// The name in a line such as `sign n`, which may be the first line of a definition by guards.
pub fn head_of_definition(line: &str) -> Option<&str> {
    let words: Vec<_> = tokens(line).collect();
    let is_pattern = |token: Token| {
        token.is_atom()
            || token.opens()
            || token.closes()
            || matches!(token, Token::Comma | Token::Colon | Token::At)
    };
    let is_head = words.len() > 1
        && words[0].0 == Token::Name
        && words.iter().all(|(token, _)| is_pattern(*token));
    is_head.then(|| &line[words[0].1.range()])
}
