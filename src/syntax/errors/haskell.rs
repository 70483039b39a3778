//! Slips in the forms that MinHS takes from Haskell, and the parts of them that it leaves out.

use super::site::ErrorSite;
use crate::diagnostic::words::shorten;
use crate::diagnostic::{Diagnostic, Edit};
use crate::syntax::token::Token::{self, *};

impl ErrorSite<'_> {
    /// The error, if the parser stuck at a known slip among the qualifiers of a list comprehension.
    pub(super) fn in_comprehension(&self) -> Option<Diagnostic> {
        let open =
            self.earlier(|token| token.opens()).filter(|_| self.bracket == Some(OpenSquare))?;
        let bar = self.earlier(|token| token == Bar).filter(|&bar| bar > open)?;
        let at = self.stuck.at;
        Some(match self.text(at) {
            "=" => self.wrong(
                "`=` defines a name; it does not compare",
                "write `==` to compare, or `let` before a definition",
                "==",
            ),
            "in" if (bar..at).all(|it| self.token(it) != Some(Let)) => {
                self.wrong("a generator has `<-`, not `in`", "write `[x | x <- xs]`", "<-")
            }
            _ => return None,
        })
    }

    /// Haskell's `[1 ..]`.
    pub(super) fn endless_range(&self) -> Diagnostic {
        let start = self
            .earlier(Token::opens)
            .map_or(self.span, |open| self.item[open].span.to(self.item[self.stuck.at - 1].span));
        let start = shorten(self.source.slice(start), 30);
        let advice = format!(
            "MinHS is strict, so it has no endless lists: write `{start} n]`. To number a list `xs`, `length xs` is far enough"
        );
        self.error("a range needs an end", advice)
    }

    /// The error, if the parser stuck in a signature at a type that MinHS cannot write.
    pub(super) fn in_signature(&self) -> Option<Diagnostic> {
        let end = self.item.len().min(self.stuck.at + 1);
        (self.token(1) == Some(HasType) && self.item.iter().all(|it| it.token != Equals))
            .then_some(())?;
        (2..end).find_map(|at| {
            let span = self.item[at].span.to(self.item.get(at + 1)?.span);
            let is_head =
                !self.token(at - 1).is_some_and(Token::can_end_item) && !self.follows(Forall);
            match (self.token(at)?, self.token(at + 1)?) {
                (OpenSquare, CloseSquare) => Some(self.error_at(
                    span,
                    "a list type needs the type of its elements",
                    "write `[Int]` or `[a]`",
                )),
                (Name | TypeVariable, Name) if is_head && self.text(at + 1) == "list" => {
                    let list = format!("[{}]", self.text(at));
                    let error = self.error_at(
                        span,
                        "a list type is written in square brackets",
                        format!("write `{list}`"),
                    );
                    Some(error.fix(format!("write `{list}`"), [Edit::replace(span, list)]))
                }
                (Name, Name | Capital) if is_head && !self.item[at + 1].starts_line => {
                    Some(self.error_at(
                        span,
                        "a type variable cannot take an argument",
                        "name the type, as in `[a]` or `Maybe a`; or put `->` between",
                    ))
                }
                _ => None,
            }
        })
    }
}
