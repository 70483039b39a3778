//! Signs that another language would have accepted, or that are often slips for another.

use super::declarations::capitalised;
use super::site::ErrorSite;
use crate::diagnostic::words::{code, nearest, quote};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::grammar::Wanted;
use crate::syntax::token::Token::{self, *};
use crate::syntax::token::{Lexeme, tokens};

impl ErrorSite<'_> {
    /// The error, if the parser stuck at such a sign. Its fixes are still to be tried.
    pub fn wrong_sign(&self) -> Option<Diagnostic> {
        match self.token(self.stuck.at)? {
            _ if let Some(error) = self.in_comprehension() => Some(error),
            _ if self.previous == Some(Comma)
                && self.stuck.at > 1
                && self.token(self.stuck.at - 2) == Some(OpenRound) =>
            {
                Some(self.error(
                    "a tuple cannot have parts left out",
                    "write a lambda, as in `\\x -> (x, 1)`; only `(,)` stands alone",
                ))
            }
            Equals => self.misplaced_line().or_else(|| self.equals()),
            Arrow => self.misplaced_line().or_else(|| self.arrow()),
            Comma | Semicolon | Bar => self.separator(),
            _ => self.other_sign(),
        }
    }

    /// A line that looks like the head of a definition, but was read as part of the one above.
    fn misplaced_line(&self) -> Option<Diagnostic> {
        let start = self.item[..self.stuck.at]
            .iter()
            .rposition(|it| it.starts_line && !it.is_implied())
            .filter(|&it| it > 0)?;
        let (above, first) = (&self.item[..start], self.item[start]);
        let is_in_head =
            |it: &Lexeme| !it.token.is_keyword() && !matches!(it.token, Equals | Arrow | Bar);
        (self.bracket.is_none_or(|it| it == OpenBlock)
            && self.item[start..self.stuck.at].iter().all(is_in_head))
        .then_some(())?;
        let aligned = self
            .item
            .iter()
            .filter(|it| it.starts_line && !it.is_implied() && it.column == first.column);
        let first_sign =
            self.item.iter().find(|it| matches!(it.token, Equals | Bar | HasType | Arrow))?;
        let is_guard = |it: &&Lexeme| {
            it.span < first_sign.span && first_sign.token == Equals && self.token(0) == Some(Name)
        };
        if let Some(guard) =
            aligned.clone().next().filter(is_guard).filter(|_| first.column > self.item[0].column)
        {
            let error =
                self.error_at(guard.span, "this guard has no `|`", "start each guard with `|`");
            return Some(error.fix("add `|`", aligned.map(|it| Edit::insert(it.span.start, "| "))));
        }
        let last = above.iter().rev().find(|it| !it.is_implied())?;
        if nearest(self.text(start), ["where"]).is_some() {
            let error = self.error_at(
                first.span,
                format!("{} is not a keyword", quote(self.text(start))),
                "did you mean `where`?",
            );
            return Some(self.respelt(error, start, "where"));
        }
        if above.iter().any(|it| it.token == Bar && it.starts_line && it.column == first.column) {
            let error = self.error("this guard has no `|`", "start the line with `|`");
            return Some(error.fix("add `|`", [Edit::insert(first.span.start, "| ")]));
        }
        (self.stuck.expects(HasType) && !self.stuck.expects(Of)).then_some(())?;
        if !last.token.can_end_item() {
            let message = format!(
                "this line is unfinished: nothing follows its {}",
                quote(self.source.slice(last.span))
            );
            let error = Diagnostic::new(Code::Syntax, self.source, last.span, message)
                .here("an expression must follow");
            return Some(error.label(first.span, "so this line was read as the rest of it"));
        }
        let block = self.earlier(|token| token == OpenBlock).map_or(0, |open| open + 1);
        let sibling = self.item[block..start]
            .iter()
            .find(|it| !it.is_implied())
            .filter(|it| it.column < first.column)?;
        let message = "this line was read as part of the one above, because it is indented further";
        let error = self.error(message, "line it up with the other items of its block");
        let margin = Span { end: first.span.start, ..self.source.line_at(first.span.start).1 };
        Some(error.fix("line it up", [Edit::replace(margin, " ".repeat(sibling.column as usize))]))
    }

    fn equals(&self) -> Option<Diagnostic> {
        let (stuck, read) = (self.stuck, &self.item[..self.stuck.at]);
        let is_in_body =
            self.bracket == Some(OpenRound) && read.iter().any(|it| it.token == Equals);
        let ends_operand = self.previous?.can_end_item() && !stuck.expects(Else);
        Some(match () {
            _ if stuck.expects(Then) || (is_in_body && stuck.expects(Comma)) => self.wrong(
                "`=` defines a name; it does not compare",
                "write `==` to compare two numbers",
                "==",
            ),
            _ if stuck.expects(Arrow) && stuck.expects(Bar) => self.wrong(
                "an alternative of a `case` uses `->`, not `=`",
                "write `pattern -> result`",
                "->",
            ),
            _ if stuck.expects(Arrow) && stuck.expects(Dot) => {
                self.wrong("a lambda uses `->`, not `=`", "write `\\x -> result`", "->")
            }
            _ if self.token(0) == Some(Name) && read.iter().all(|it| it.token.is_atom()) => self
                .error(
                    "this is a definition, where an expression is needed",
                    "put it in a `let`, as in `let f x = x in f`",
                ),
            _ if ends_operand && let Some(first) = self.earlier(|token| token == Equals) => {
                self.second_equals(first)
            }
            _ if ends_operand && self.bracket.is_none() && !stuck.expects(Capital) => {
                self.no_pattern()
            }
            _ => return None,
        })
    }

    fn second_equals(&self, first: usize) -> Diagnostic {
        let start = self.item[..first]
            .iter()
            .rposition(|it| matches!(it.token, Equals | Bar | Semicolon | OpenBlock));
        if start.is_some_and(|start| self.token(start) == Some(Bar))
            && !self.item[first..self.stuck.at].iter().any(|it| it.starts_line)
        {
            let error = self.error_at(
                self.item[first].span,
                "`=` ends a guard; it does not compare",
                "write `==` to compare two numbers",
            );
            return self.respelt(error, first, "==");
        }
        let advice =
            "write `==` to compare two numbers, or start a new definition on a line of its own";
        self.error("a definition has only one `=`", advice)
    }

    /// What stands before an `=` is an expression, but no head of a definition.
    fn no_pattern(&self) -> Diagnostic {
        let is_called = |&at: &usize| {
            self.token(at - 1) == Some(OpenRound)
                && self.token(at) == Some(Name)
                && self.item[at + 1].token.is_atom()
        };
        if let Some(at) = (2..self.stuck.at).find(is_called) {
            let (name, capital) = (self.text(at), capitalised(self.text(at)));
            let message = format!(
                "only a constructor can have fields in a pattern, and {} is a variable",
                quote(name)
            );
            let text = self.source.text();
            let is_declared = text.len() < 500_000
                && text.split(|c: char| !c.is_alphanumeric()).any(|word| word == capital);
            if is_declared || capital == "Just" {
                let error = self.error_at(
                    self.item[at].span,
                    message,
                    format!("did you mean {}?", quote(&capital)),
                );
                return self.respelt(error, at, &capital);
            }
            return self.error_at(
                self.item[at].span,
                message,
                "a constructor starts with a capital letter; a pair has a comma, and two parameters have no brackets",
            );
        }
        let mut depth = 0;
        let is_bare_colon = |&at: &usize| {
            depth +=
                i32::from(self.item[at].token.opens()) - i32::from(self.item[at].token.closes());
            depth == 0 && self.token(at) == Some(Colon)
        };
        let start =
            self.earlier(|token| matches!(token, Semicolon | OpenBlock)).map_or(0, |at| at + 1);
        if let colons @ [first, ..] =
            &(start..self.stuck.at).filter(is_bare_colon).collect::<Vec<_>>()[..]
            && *first > start + 1
        {
            let cons = self.item[first - 1].span.to(self.item[colons[colons.len() - 1] + 1].span);
            let advice = format!("write {}", quote(&format!("({})", self.source.slice(cons))));
            let error = self.error_at(cons, "a parameter with a `:` in it needs brackets", advice);
            return error
                .fix("add brackets", [Edit::insert(cons.start, "("), Edit::insert(cons.end, ")")]);
        }
        let computes = (1..self.stuck.at).find(|&at| ["+", "++", "*"].contains(&self.text(at)));
        let advice = match computes.filter(|_| self.previous == Some(CloseRound)) {
            Some(at) => {
                format!("a pattern is made of constructors, such as `x : xs`, and `{}` is a function", self.text(at))
            }
            None => "a parameter with parts needs brackets, as in `f (x : xs) = …`; write `==` to compare".into(),
        };
        self.error(
            "this cannot be defined: the left of `=` must be a name and its parameters",
            advice,
        )
    }

    fn arrow(&self) -> Option<Diagnostic> {
        let stuck = self.stuck;
        let lacks_lambda =
            stuck.expects(CloseRound) && !stuck.expects(Bar) && !self.follows(Lambda);
        Some(match self.earlier(Token::opens) {
            Some(open) if self.bracket == Some(OpenRound) && lacks_lambda => {
                let error = self.error("a lambda starts with a backslash", "write `\\x -> result`");
                error.fix("add `\\`", [Edit::insert(self.item[open].span.end, "\\")])
            }
            _ if stuck.expects(Equals) && self.follows(Bar) => self.wrong(
                "a guard of a definition uses `=`, not `->`",
                "write `| condition = result`",
                "=",
            ),
            _ if stuck.at > 2
                && self.previous == Some(Name)
                && self.token(stuck.at - 2) == Some(Equals) =>
            {
                let error = self.error("a lambda starts with a backslash", "write `\\x -> result`");
                error.fix("add `\\`", [Edit::insert(self.item[stuck.at - 1].span.start, "\\")])
            }
            _ if self.token(1) == Some(Colon) => {
                let advice = format!("write `{} :: …`", self.text(0));
                self.respelt(
                    self.error_at(self.item[1].span, "a signature has two colons", advice),
                    1,
                    "::",
                )
            }
            _ => return None,
        })
    }

    fn separator(&self) -> Option<Diagnostic> {
        let stuck = self.stuck;
        Some(match (self.token(stuck.at)?, self.previous?) {
            (Bar, _)
                if self.item[stuck.at].starts_line
                    && self.previous != Some(Equals)
                    && self.item[..stuck.at]
                        .iter()
                        .rev()
                        .find(|it| it.starts_line)
                        .is_some_and(|it| it.token == Where) =>
            {
                self.error(
                    "a guard cannot follow a `where`",
                    "put the `where` after the last guard; every guard can use it",
                )
            }
            (Bar, Equals) => {
                let error =
                    self.error("guards come before the `=`", "write `f x | condition = result`");
                self.respelt(error, stuck.at - 1, "")
            }
            (Semicolon, _) if self.bracket == Some(OpenSquare) => self.semicolons_in_list()?,
            (Comma, _) if stuck.expects(Equals) && self.follows(Bar) => {
                self.wrong("a guard has one condition", "join conditions with `&&`", " &&")
            }
            (Comma, _)
                if self.token(1) == Some(HasType)
                    && self.bracket.is_none()
                    && stuck.expects(Equals) =>
            {
                let advice = "write `a -> b -> c`, or `(a, b) -> c` for a pair";
                self.wrong("the types of parameters are not separated by commas", advice, " ->")
            }
            (Comma, _) if stuck.expects(Dot) && stuck.expects(Arrow) => self.wrong(
                "parameters are separated by spaces",
                "write `\\x y -> …`, or `\\(x, y) -> …` for a pair",
                " ",
            ),
            (Bar, OpenBlock | Semicolon) if self.follows(Of) => {
                let advice = "put each on a line of its own, or separate them with `;`";
                self.wrong("the alternatives of a `case` take no `|`", advice, "")
            }
            _ => return None,
        })
    }

    /// OCaml's `[1; 2]`. Layout has taken the semicolons for its own, so they are looked for in the text.
    fn semicolons_in_list(&self) -> Option<Diagnostic> {
        let start = self.item[self.earlier(Token::opens)?].span.start;
        let mut depth = 0;
        let inside = tokens(&self.source.text()[start as usize..]).map_while(|(token, span)| {
            depth += i32::from(token.opens()) - i32::from(token.closes());
            (depth > 0)
                .then_some((token, Span { start: start + span.start, end: start + span.end }))
        });
        let edits = inside
            .take(self.item.len())
            .filter(|(token, _)| *token == Semicolon)
            .map(|(_, span)| Edit::replace(span, ","));
        let error = self.error(
            "the elements of a list are separated by commas",
            "write `[1, 2, 3]`, with `,` for each `;`",
        );
        Some(error.fix("write `,` for `;`", edits))
    }

    fn other_sign(&self) -> Option<Diagnostic> {
        let (stuck, at, previous) = (self.stuck, self.stuck.at, self.previous);
        let cons = |colons: usize, advice: &str| {
            self.respelt(
                self.error("`::` gives a type; it does not build a list", advice),
                colons,
                ":",
            )
        };
        Some(match self.token(at)? {
            In if stuck.expects(Equals) && self.earlier(Token::is_operator).is_some() => self.error(
                "this binding has no `=`",
                "write `let name = value in …`, with a space on each side of the `=`",
            ),
            Else if previous == Some(Bar) => {
                self.wrong("the last guard is not written `else`", "write `| otherwise`", "otherwise")
            }
            CloseSquare if previous == Some(UpTo) => self.endless_range(),
            OpenBlock
                if previous == Some(Capital)
                    && (self.token(at + 1) == Some(CloseBlock) || self.token(at + 2) == Some(Equals)) =>
            {
                self.error(
                    "MinHS has no records",
                    "give a constructor its fields in order, with `_` in a pattern for each that is not needed",
                )
            }
            Else if !stuck.wants(Wanted::Expression)
                && self.earlier(|it| it == If).is_some_and(|it| it > 0 && self.item[it - 1].token.can_end_item()) =>
            {
                self.error("the condition of an `if` comes first", "write `if c then a else b`")
            }
            Operator if self.text(at) == "!" => self.wrong("`!` is not an operator", "write `not`", "not "),
            OpenBlock if previous == Some(CloseRound) => {
                let advice = "define a function as `f x y = …`, with one expression after the `=`";
                self.error("MinHS has no blocks of statements", advice)
            }
            At if !stuck.wants(Wanted::Pattern) => {
                self.wrong("`@` is not an operator", "write `++` to join two lists", "++")
            }
            HasType | Colon if stuck.expects(Dot) && stuck.expects(Arrow) => {
                self.error("a parameter with a type needs brackets", "write `\\(x :: Int) -> …`")
            }
            HasType if stuck.expects(Arrow) => cons(at, "write `x : xs`"),
            Int | Char | Text if previous == Some(HasType) => cons(at - 1, "write `x : xs`"),
            Int | Char | Text | CloseSquare
                if previous == Some(OpenSquare) && at > 1 && self.token(at - 2) == Some(HasType) =>
            {
                cons(at - 2, "write `x : xs`, as in `1 : []`")
            }
            TypeVariable if self.text(at).starts_with('\'') => self.single_quotes(),
            token if token.is_keyword() && self.token(at + 1) == Some(Equals) => self
                .error(format!("{} is a keyword, so it cannot be a name", quote(self.text(at))), "choose another name"),
            _ => return None,
        })
    }

    /// A word in single quotes: a function between its arguments, or a string.
    fn single_quotes(&self) -> Diagnostic {
        let (at, word) = (self.stuck.at, self.text(self.stuck.at).trim_matches('\''));
        let starts_operand =
            |token: Token| token.is_atom() || matches!(token, OpenRound | OpenSquare);
        let is_between = self.previous.is_some_and(Token::can_end_item)
            && self.token(at + 1).is_some_and(starts_operand);
        let is_infix =
            ["mod", "div", "rem", "quot", "elem", "eq", "neq", "max", "min"].contains(&word);
        if is_between && (is_infix || self.previous != Some(Name)) {
            let right = format!("`{word}`");
            let advice = format!(
                "between its arguments, a function needs backquotes: {}",
                code(&format!("a {right} b"))
            );
            return self.wrong("these are single quotes, not backquotes", advice, &right);
        }
        let right = format!("\"{word}\"");
        self.wrong(
            "single quotes hold exactly one character",
            format!("a `String` needs double quotes: {}", quote(&right)),
            &right,
        )
    }
}
