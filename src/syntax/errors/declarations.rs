//! Slips in the declaration of a type.

use super::site::ErrorSite;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Diagnostic, Edit};
use crate::syntax::token::Token::*;

/// A word with its first letter a capital.
pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl ErrorSite<'_> {
    /// The error, if the parser stuck at a known slip in a `data` declaration or a synonym.
    pub(super) fn in_declaration(&self) -> Option<Diagnostic> {
        let (at, is_synonym) = (self.stuck.at, self.token(0) == Some(Type));
        (is_synonym || self.token(0) == Some(Data)).then_some(())?;
        Some(match self.token(at) {
            Some(Bar) if is_synonym => {
                let message = "`type` gives another name to a type, and declares no constructors";
                self.respelt(self.error_at(self.item[0].span, message, "write `data`"), 0, "data")
            }
            _ if is_synonym => return None,
            Some(Bar) if self.previous == Some(Equals) => {
                self.wrong("the first constructor has no `|`", "write `data T = A | B`", "")
            }
            Some(Comma)
                if self.bracket.is_none()
                    && at > 3
                    && matches!(self.token(at - 2), Some(Equals | Bar)) =>
            {
                self.wrong("constructors are separated by `|`", "write `data T = A | B`", " |")
            }
            Some(Of) => self.wrong(
                "a constructor's fields follow it directly",
                "write `data T = A Int Bool | B`, without `of`",
                "",
            ),
            Some(OpenBlock) => self.error(
                "MinHS has no records",
                "list the fields' types, as in `data Point = Point Int Int`",
            ),
            _ if self.text(at) == "!" => {
                self.wrong("a field takes no `!`", "leave it out; every field is strict", "")
            }
            _ => self.symbolic_constructor().or_else(|| self.no_constructor())?,
        })
    }

    fn symbolic_constructor(&self) -> Option<Diagnostic> {
        let near = self.item.iter().skip(self.stuck.at).take(2);
        let symbol = near
            .filter(|it| it.token == Operator)
            .find(|it| self.source.slice(it.span).starts_with(':'))?;
        let advice =
            "declare it as `Link a b`; a word in backquotes may then stand between its fields";
        Some(self.error_at(
            symbol.span,
            "the name of a constructor is a word, not a symbol",
            advice,
        ))
    }

    /// An alternative that starts with a small letter or a bracket.
    fn no_constructor(&self) -> Option<Diagnostic> {
        self.item.iter().all(|it| it.token != Backquoted).then_some(())?;
        let starts =
            (1..self.item.len()).filter(|at| matches!(self.token(at - 1), Some(Equals | Bar)));
        let first = starts
            .clone()
            .find(|&at| self.token(at) != Some(Capital))
            .filter(|&at| at <= self.stuck.at)?;
        let (span, word) = (self.item[first].span, self.text(first));
        match self.token(first)? {
            Name if (1..first).any(|at| self.text(at) == word) => Some(self.error_at(
                span,
                "this alternative has no constructor",
                "put a constructor's name before it",
            )),
            Name if capitalised(word) != word => {
                let advice = format!("write {}", quote(&capitalised(word)));
                let small = starts.filter(|&at| self.token(at) == Some(Name));
                let edits =
                    small.map(|at| Edit::replace(self.item[at].span, capitalised(self.text(at))));
                Some(
                    self.error_at(span, "a constructor starts with a capital letter", advice)
                        .fix("write capitals", edits),
                )
            }
            OpenRound | OpenSquare => {
                let advice = "put a constructor's name before it; or, for another name for this type, write `type`";
                Some(self.respelt(
                    self.error_at(span, "this alternative has no constructor", advice),
                    0,
                    "type",
                ))
            }
            _ => None,
        }
    }
}
