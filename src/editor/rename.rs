//! Renaming. The new text is read again, and must have the same shape, with every name meaning what it did.

use rustc_hash::FxHashMap;

use super::Document;
use super::names::{Occurrence, Role, Symbol, word};
use super::reading::Reading;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Edit, Fix};
use crate::source::{Source, Span};
use crate::syntax::token::{Lexeme, Token, lex};
use crate::syntax::tree::is_symbolic;

impl Document {
    /// The name at an offset, or why it cannot be renamed.
    pub fn renamable(&mut self, offset: u32) -> Result<Span, String> {
        if self.report.is_none() {
            return Err("the prelude cannot be changed".into());
        }
        let reading = self.typed().reading;
        let Occurrence { span, symbol, .. } = reading
            .occurrence_at(offset)
            .ok_or("only a value, a constructor or a type can be renamed")?;
        let name = quote(reading.tree.source.slice(*span));
        reading
            .definition_of(symbol)
            .map(|_| *span)
            .ok_or(format!("{name} is not defined in this file"))
    }

    /// The edits that give the name at an offset a new spelling everywhere, or why that would change the program.
    pub fn rename(&mut self, offset: u32, new: &str) -> Result<Fix, String> {
        let span = self.renamable(offset)?;
        let spans = self.references(offset);
        let reading = self.typed().reading;
        let (source, old) = (&reading.tree.source, reading.tree.source.slice(span));
        let new = spelling(old, new)?;
        if let Some(unread) = reading.unread_mention(old).or_else(|| reading.unread_mention(new)) {
            let line = source.position(unread.start).0;
            return Err(format!(
                "line {line} may mention {} or {}, but cannot be read",
                quote(old),
                quote(new)
            ));
        }
        if let Some(doubtful) = reading.doubtful_mention(span) {
            let line = source.position(doubtful.start).0;
            return Err(format!(
                "an error leaves it unclear whether the {} on line {line} is this one",
                quote(old)
            ));
        }
        let title = format!("rename {} to {}", quote(old), quote(new));
        let edits: Vec<Edit> =
            spans.into_iter().map(|(span, _)| Edit::replace(span, new)).collect();
        let checked = |edits: Vec<Edit>| {
            let fix = Fix::new(&title, edits);
            reading
                .compare(&Reading::new(&Source::new(source.name(), fix.apply(source.text()))), new)
                .map(|()| fix)
        };
        checked(edits.clone()).or_else(|_| checked([reading.realign(&edits), edits].concat()))
    }
}

/// A new name without its brackets, if it is the same kind of word as the old.
fn spelling<'a>(old: &str, new: &'a str) -> Result<&'a str, String> {
    let new = new.trim();
    let new = new.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(new);
    let token = match lex(new)[..] {
        [only] if only.span.range().len() == new.len() => only.token,
        _ => Token::Invalid,
    };
    let (is_right, kind) = match old {
        _ if token.is_keyword() => return Err(format!("{} is a keyword", quote(new))),
        _ if is_symbolic(old) => (
            token.is_operator() && !matches!(token, Token::Colon | Token::Backquoted),
            "an operator, such as `<+>`",
        ),
        _ if old.starts_with(char::is_uppercase) => {
            (token == Token::Capital, "one word that starts with a capital")
        }
        _ => (token == Token::Name, "one word that starts with a small letter"),
    };
    if is_right { Ok(new) } else { Err(format!("the new name of {} must be {kind}", quote(old))) }
}

impl Reading {
    /// A place where a name is written that the tree does not account for.
    fn unread_mention(&self, name: &str) -> Option<Span> {
        let (tree, types) = (&self.tree, self.written_types());
        // Type variables, classes and modules have names too.
        let is_in_type = |span: Span| {
            types.iter().any(|&it| tree.types[it].outer.contains(span))
                || tree.data.iter().any(|it| it.span.contains(span))
                || tree.directives.iter().any(|it| it.span.contains(span))
        };
        let is_unread = |lexeme: &&Lexeme| match word(&tree.source, lexeme) {
            // An unclosed string or comment hides the code after it.
            (text, _) if lexeme.token == Token::Invalid => mentions(text, name),
            (text, span) => {
                // A minus sign in front of an operand is no name.
                text == name
                    && self.occurrence_at(span.start).is_none_or(|it| it.span != span)
                    && (self.mends.iter().any(|mend| mend.contains(span))
                        || (name != "-" && !is_in_type(span)))
            }
        };
        self.lexemes.iter().find(is_unread).map(|lexeme| lexeme.span)
    }

    /// A mention that has the spelling of the one at a span, and that only an error may keep from meaning the same:
    /// a second definition, or a name that is unbound in a definition that was mended.
    fn doubtful_mention(&self, span: Span) -> Option<Span> {
        let (source, symbol) = (&self.tree.source, &self.occurrence_at(span.start)?.symbol);
        let is_duplicate = self.definition_of(symbol).is_some_and(|it| self.errors.contains(&it));
        let is_mended =
            |top| self.mends.iter().any(|&mend| self.tree.bindings[top].span().contains(mend));
        let is_doubtful = |other: &&Occurrence| match other.symbol {
            Symbol::Outer(_) => self.bindings_round(other.span).last().is_some_and(is_mended),
            _ => {
                other.role == Role::Definition && self.errors.contains(&other.span) && !is_duplicate
            }
        };
        let mut others = self
            .occurrences
            .iter()
            .filter(|it| it.symbol != *symbol && source.slice(it.span) == source.slice(span));
        others.find(is_doubtful).map(|it| it.span)
    }

    /// For each name, the position among the names of the one that defines it.
    fn resolution(&self) -> Vec<Option<usize>> {
        let numbered = self.occurrences.iter().enumerate().rev();
        let definitions: FxHashMap<&Symbol, usize> = numbered
            .filter(|(_, it)| it.role == Role::Definition)
            .map(|(at, it)| (&it.symbol, at))
            .collect();
        self.occurrences.iter().map(|it| definitions.get(&it.symbol).copied()).collect()
    }

    /// The tokens that each part, name and mend covers.
    fn shape(&self) -> Vec<(usize, usize)> {
        let spans = self.parts.iter().map(|&part| self.tree.span(part));
        let spans = spans
            .chain(self.occurrences.iter().map(|it| it.span))
            .chain(self.mends.iter().copied());
        spans.map(|span| (self.tokens_before(span.start), self.tokens_before(span.end))).collect()
    }

    /// Says how a renamed text differs from this one, if it does.
    fn compare(&self, renamed: &Reading, new: &str) -> Result<(), String> {
        let (line, name) =
            (|at: usize| self.tree.source.position(self.occurrences[at].span.start).0, quote(new));
        let (before, after) = (self.resolution(), renamed.resolution());
        let is_alike =
            self.lexemes.len() == renamed.lexemes.len() && self.shape() == renamed.shape();
        let changed = before.iter().zip(&after).position(|(before, after)| before != after);
        match changed.map(|at| (at, after[at])) {
            _ if !is_alike && renamed.errors.len() <= self.errors.len()
                || before.len() != after.len() =>
            {
                Err(format!("with the name {name}, the text would be read differently"))
            }
            Some((at, _)) if self.occurrences[at].role != Role::Use => {
                Err(format!("{name} would be defined twice"))
            }
            _ if renamed.errors.len() > self.errors.len() => {
                Err(format!("{name} would be defined twice"))
            }
            Some((at, Some(captor))) => Err(format!(
                "{} on line {} would be captured by the {name} on line {}",
                quote(self.tree.source.slice(self.occurrences[at].span)),
                line(at),
                line(captor)
            )),
            Some((at, None)) => {
                Err(format!("the name on line {} would no longer be in scope", line(at)))
            }
            None => Ok(()),
        }
    }

    /// Edits that keep the later lines of each block under its first, when other edits move that along its line.
    fn realign(&self, edits: &[Edit]) -> Vec<Edit> {
        let source = &self.tree.source;
        let growth = |edit: &Edit| {
            edit.text.chars().count() as i64 - source.slice(edit.span).chars().count() as i64
        };
        // The column of each open block, and how far it has moved.
        let (mut blocks, mut moved, mut added) = (Vec::<(u32, i64)>::new(), 0, Vec::new());
        let mut edits = edits.iter().peekable();
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            if lexeme.starts_line {
                blocks.retain(|(column, _)| *column <= lexeme.column);
                moved = blocks.last().map_or(0, |(_, moved)| *moved);
                let (start, line) = (lexeme.span.start, source.line_at(lexeme.span.start).1);
                let margin = source.slice(Span { end: start, ..line });
                let spaces = (margin.len() - margin.trim_end_matches(' ').len()) as i64;
                let kept = Span { start: start - (-moved).clamp(0, spaces) as u32, end: start };
                added.extend(
                    (moved != 0).then(|| Edit::replace(kept, " ".repeat(moved.max(0) as usize))),
                );
            }
            if at > 0
                && matches!(
                    self.lexemes[at - 1].token,
                    Token::Let | Token::LetRec | Token::Where | Token::Of
                )
            {
                blocks.push((lexeme.column, moved));
            }
            moved += edits.next_if(|edit| lexeme.span.contains(edit.span)).map_or(0, growth);
        }
        added
    }
}

/// Whether some text has a name in it as a whole word.
fn mentions(text: &str, name: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole = |at: usize| {
        !text[..at].ends_with(is_letter) && !text[at + name.len()..].starts_with(is_letter)
    };
    text.match_indices(name).any(|(at, _)| is_symbolic(name) || is_whole(at))
}
