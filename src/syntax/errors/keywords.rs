//! Keywords of other languages, which MinHS took for names or operators.

use rustc_hash::FxHashSet;

use super::site::ErrorSite;
use crate::diagnostic::words::shorten;
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::foreign::{Foreign, lookup};
use crate::syntax::token::Token::*;

const COMMENTS: &str = "write `-- a comment` or `{- a comment -}`";

impl ErrorSite<'_> {
    /// The error, if there is such a word at or before it. Its fixes are still to be tried.
    pub fn foreign_keyword(&self) -> Option<Diagnostic> {
        let end = self.item.len().min(self.stuck.at + 1);
        (0..end).rev().find_map(|at| self.foreign_word(at, end))
    }

    fn foreign_word(&self, at: usize, end: usize) -> Option<Diagnostic> {
        let (word, span, found) = (self.text(at), self.item[at].span, self.token(self.stuck.at));
        let at_arrow = matches!(found, Some(Arrow | Bar));
        let lacks = |advice: &str| self.error_at(span, format!("MinHS has no `{word}`"), advice);
        let known = || match lookup(word)? {
            Foreign::Construct(advice) | Foreign::Keyword(advice) => Some(lacks(advice)),
            _ => None,
        };
        Some(match word {
            "fun" | "fn" | "lambda"
                if found == Some(Arrow) && self.token(at + 1) != Some(HasType) =>
            {
                let between =
                    shorten(self.source.slice(span.after().to(self.item[end - 2].span)).trim(), 40);
                self.respelt(lacks(&format!("a function is written `\\{between} -> …`")), at, "\\")
            }
            "function" if at_arrow => known()?,
            "match" | "switch" if at_arrow || found == Some(OpenBlock) => {
                let error = known()?;
                let with = (at..end).find(|&index| self.text(index) == "with");
                let edits = with.map(|with| {
                    [Edit::replace(span, "case"), Edit::replace(self.item[with].span, "of")]
                });
                edits.into_iter().fold(error, |error, edits| error.fix("write `case … of`", edits))
            }
            "elif" | "elsif" | "elseif" => self.respelt(known()?, at, "else if"),
            "and"
                if found == Some(Equals)
                    && at > 0
                    && (at + 1..end).all(|it| !self.item[it].starts_line) =>
            {
                let advice =
                    "separate them with `;` or a new line; those of a `letrec` see one another";
                self.error_at(span, "`and` does not join definitions", advice)
            }
            "for" if found == Some(In) && self.bracket == Some(OpenSquare) => known()?,
            "do" if at > 0 => known()?,
            "infix" | "infixl" | "infixr" if at > 0 && self.token(at + 1) == Some(Int) => self
                .error_at(
                    span,
                    "a fixity can be declared only at the top level",
                    "move it there, with its operator",
                ),
            "def" | "fn" | "function" if at == 0 && self.token(1) == Some(Name) => {
                lacks("define a function as `f x y = …`")
            }
            "//" | "/*" | "#" => {
                self.error_at(span, format!("`{word}` does not start a comment"), COMMENTS)
            }
            "*" if at > 0
                && self.source.text()[..span.start as usize].ends_with('(')
                && self.text(at + 1) != ")" =>
            {
                self.item[at..]
                    .windows(2)
                    .find(|it| it[0].token == Star && it[1].token == CloseRound)?;
                self.error_at(span, "`(*` does not start a comment", COMMENTS)
            }
            "=>" if let Some(colons) =
                self.earlier(|token| token == HasType).filter(|&it| it < at) =>
            {
                self.constraint(colons, at)
            }
            "=>" => {
                self.respelt(lacks("lambdas and alternatives use `->`, as in `\\x -> x`"), at, "->")
            }
            _ => return None,
        })
    }

    /// Haskell's `:: Eq a =>`.
    fn constraint(&self, colons: usize, arrow: usize) -> Diagnostic {
        let classes: Vec<&str> = (colons..arrow)
            .filter(|&at| self.token(at) == Some(Capital))
            .map(|at| self.text(at))
            .collect();
        let advice = |class: &&str| match *class {
            "Eq" => Some(
                "`eq` and `neq` compare values of any type, and the lines `(==) = eq` and `(/=) = neq` make `==` and `/=` do so in a whole file",
            ),
            "Ord" => {
                Some("`compare` orders values of any type, but `<` and its kin take only `Int`")
            }
            "Show" => Some("`show` works at every type"),
            "Num" | "Integral" | "Fractional" | "Floating" | "Enum" => {
                Some("write `Int`, the only type of number, for its variable")
            }
            "Foldable" | "Traversable" => Some("write `[a]` for `t a`"),
            _ => None,
        };
        let (span, advice) =
            (self.item[arrow].span, classes.iter().filter_map(advice).collect::<Vec<_>>());
        if advice.is_empty()
            && classes.iter().all(|class| ["Int", "Bool", "Char", "String"].contains(class))
        {
            return self.respelt(
                self.error_at(span, "a function type has `->`, not `=>`", "write `->`"),
                arrow,
                "->",
            );
        }
        let advice = ["leave out the constraint and its `=>`"]
            .into_iter()
            .chain(advice)
            .collect::<Vec<_>>()
            .join("; ");
        let error = self.error_at(span, "MinHS has no type classes", advice);
        let end = self.item.get(arrow + 1).map_or(span.end, |next| next.span.start);
        let is_numeric = |class: &str| ["Num", "Integral"].contains(&class);
        let is_plain_signature = colons == 1 && self.token(2) != Some(Forall);
        if !classes.iter().all(|class| {
            (is_numeric(class) && is_plain_signature) || ["Eq", "Ord", "Show"].contains(class)
        }) {
            return error;
        }
        let numbers: FxHashSet<&str> = (colons..arrow)
            .filter(|&at| is_numeric(self.text(at)))
            .map(|at| self.text(at + 1))
            .collect();
        let type_ = (arrow..self.item.len())
            .take_while(|&at| !matches!(self.token(at), Some(Semicolon | CloseBlock | Equals)));
        let edits = type_
            .filter(|&at| numbers.contains(self.text(at)))
            .map(|at| Edit::replace(self.item[at].span, "Int"));
        error.fix(
            "leave out the constraint",
            [Edit::delete(Span { start: self.item[colons + 1].span.start, end })]
                .into_iter()
                .chain(edits),
        )
    }
}
