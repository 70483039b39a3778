//! Slips in the forms that MinHS takes from Haskell, and the parts of them that it leaves out.

use super::site::ErrorSite;
use crate::diagnostic::Diagnostic;
use crate::syntax::token::Token::*;

impl ErrorSite<'_> {
    /// The error, if the parser stuck at a known slip among the qualifiers of a list comprehension.
    pub(super) fn in_comprehension(&self) -> Option<Diagnostic> {
        let open = self.earlier(|token| token.opens()).filter(|_| self.bracket == Some(OpenSquare))?;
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

    /// The same in a `data` declaration.
    pub(super) fn in_declaration(&self) -> Option<Diagnostic> {
        (self.token(0)? == Data).then_some(())?;
        if self.text(self.stuck.at) == "!" {
            return Some(self.wrong("a field takes no `!`", "leave it out; every field is strict", ""));
        }
        let near = self.item.iter().skip(self.stuck.at).take(2);
        let symbol = near.filter(|it| it.token == Operator).find(|it| self.source.slice(it.span).starts_with(':'))?;
        let advice = "declare it as `Link a b`; a word in backquotes may then stand between its fields";
        Some(self.error_at(symbol.span, "the name of a constructor is a word, not a symbol", advice))
    }
}
