//! The tokens of a question, and what can be told of them before they are parsed.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Names, abstract_syntax, keywords, type_names};
use crate::source::Source;
use crate::syntax::grammar::Respellings;
use crate::syntax::token::{Lexeme, Token};

/// How many tokens ahead are looked at to tell a type from a term, or to find the end of some parameters.
pub const LOOK_AHEAD: usize = 200;

/// The tokens of a question, as a notation sees them.
pub struct Words<'a> {
    /// The text.
    pub source: &'a Source,
    /// What is in scope round it.
    pub names: &'a dyn Names,
    /// The tokens.
    pub lexemes: Vec<Lexeme>,
    /// The MinHS names of those that spell one differently.
    pub respelt: Respellings,
    /// The names that it binds, which are looked for only when its signs have been translated.
    locals: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Words<'a> {
    /// The tokens as MinHS has them.
    pub fn new(source: &'a Source, lexemes: &[Lexeme], names: &'a dyn Names) -> Words<'a> {
        Words {
            source,
            names,
            lexemes: lexemes.to_vec(),
            respelt: Respellings::default(),
            locals: OnceCell::new(),
        }
    }

    /// What a token says.
    pub fn text(&self, lexeme: &Lexeme) -> &'a str {
        self.source.slice(lexeme.span)
    }

    /// The kind of the token at a position, if there is one.
    pub fn token(&self, at: usize) -> Option<Token> {
        self.lexemes.get(at).map(|lexeme| lexeme.token)
    }

    /// What the token at a position says, or nothing.
    pub fn text_at(&self, at: usize) -> &'a str {
        self.lexemes.get(at).map_or("", |lexeme| self.text(lexeme))
    }

    /// The positions in a range that are inside none of its brackets.
    pub fn outermost(&self, range: Range<usize>) -> Vec<usize> {
        let mut depth = 0;
        let is_outermost = |&at: &usize| {
            depth += i32::from(self.lexemes[at].token.opens())
                - i32::from(self.lexemes[at].token.closes());
            depth == 0
        };
        range.filter(is_outermost).collect()
    }

    /// Whether some tokens have something in them that only a type could.
    pub fn is_type(&self, range: Range<usize>) -> bool {
        let is_declared =
            |name| self.lexemes.iter().any(|it| it.token == Token::Data) && self.declares(name);
        let is_unit = range.len() == 2
            && self.text_at(range.start) == "("
            && self.text_at(range.start + 1) == ")";
        is_unit
            || self.lexemes[range].iter().take(LOOK_AHEAD).any(|lexeme| {
                match (lexeme.token, self.text(lexeme)) {
                    (Token::TypeVariable | Token::Forall, _)
                    | (Token::Underscore, "□" | "☐" | "?") => true,
                    (Token::Capital, name) => {
                        !(self.names.has_value(name)
                            || abstract_syntax::is_keyword(name)
                            || keywords::is_keyword(name)
                            || is_declared(name))
                    }
                    (Token::Name, name) => {
                        type_names::base_type(name).is_some() && !self.binds(name)
                            || name.starts_with(|c| ('α'..='ω').contains(&c))
                    }
                    _ => false,
                }
            })
    }

    /// Whether some tokens at the end of a term could be an expression whose names are all in scope.
    pub fn is_value(&self, range: Range<usize>) -> bool {
        self.lexemes[range]
            .iter()
            .take(LOOK_AHEAD)
            .all(|lexeme| lexeme.token != Token::Name || self.binds(self.text(lexeme)))
    }

    /// Whether a `data` declaration in the question has a constructor of this name.
    pub fn declares(&self, name: &str) -> bool {
        let starts_alternative =
            |at: usize| matches!(self.token(at - 1), Some(Token::Equals | Token::Bar));
        let declarations =
            (0..self.lexemes.len()).filter(|&at| self.token(at) == Some(Token::Data));
        declarations.take(LOOK_AHEAD).any(|start| {
            let goes_on = |&at: &usize| {
                self.lexemes.get(at).is_some_and(|it| {
                    it.token != Token::Semicolon && !(it.starts_line && it.token == Token::Name)
                })
            };
            (start + 1..)
                .take_while(goes_on)
                .any(|at| self.text_at(at) == name && starts_alternative(at))
        })
    }

    /// Whether a name is in scope, or the question binds it somewhere.
    pub fn binds(&self, name: &str) -> bool {
        self.names.has_value(name) || self.is_local(name)
    }

    /// Whether the question assumes or defines a name, or has it as a plain parameter.
    pub fn is_local(&self, name: &str) -> bool {
        let is_name = |at: &usize| self.token(*at) == Some(Token::Name);
        let is_binder = |at: usize, turnstile: usize| {
            let start = (0..at).rev().take(LOOK_AHEAD).take_while(is_name).last().unwrap_or(at);
            let end =
                (at..).take(LOOK_AHEAD).find(|at| !is_name(at)).and_then(|end| self.token(end));
            match start.checked_sub(1).and_then(|before| self.token(before)) {
                _ if at < turnstile => {
                    matches!(self.token(at + 1), Some(Token::Colon | Token::HasType))
                }
                Some(Token::Lambda | Token::Let | Token::LetRec | Token::Recfun) => true,
                _ if start < at && matches!(self.text_at(start), "fun" | "fn") => true,
                None | Some(Token::Semicolon | Token::Where) => end == Some(Token::Equals),
                _ => self.lexemes[start].starts_line && end == Some(Token::Equals),
            }
        };
        let locals = || {
            let turnstile = self.turnstile().unwrap_or(0);
            (0..self.lexemes.len())
                .filter(|&at| is_binder(at, turnstile))
                .map(|at| self.text_at(at))
                .collect()
        };
        self.locals.get_or_init(locals).contains(name)
    }

    /// The position of `|-`.
    pub fn turnstile(&self) -> Option<usize> {
        self.lexemes.iter().position(|it| it.token == Token::Turnstile)
    }

    /// Whether the name at a position is a variable of a pattern, as `o` is in `fun (f, o) ->` and `| o :: rest ->`.
    pub fn is_in_pattern(&self, at: usize) -> bool {
        use Token::*;
        let starts_head = |at: usize| {
            matches!(self.token(at), Some(Lambda | Let | LetRec | Of | Bar))
                || ["fun", "fn", "function", "with"].contains(&self.text_at(at))
        };
        let ends_head = |at: usize| matches!(self.token(at), Some(Dot | Equals | Arrow));
        let edge =
            (0..at).rev().take(LOOK_AHEAD).find(|&before| starts_head(before) || ends_head(before));
        edge.is_some_and(|edge| {
            starts_head(edge)
                && (edge + 1 == at
                    || matches!(self.token(at - 1), Some(OpenRound | OpenSquare | Comma | HasType)))
                && matches!(
                    self.token(at + 1),
                    Some(Comma | CloseRound | CloseSquare | Colon | HasType | Arrow)
                )
        })
    }

    /// The tokens up to the end of the bracket or the left-hand side that a position is in.
    pub fn rest_of_phrase(&self, start: usize) -> Range<usize> {
        let mut depth = 0;
        let ends = |&at: &usize| {
            let Some(token) = self.token(at) else { return true };
            depth += i32::from(token.opens()) - i32::from(token.closes());
            depth < 0
                || (depth == 0
                    && (matches!(
                        token,
                        Token::Equals | Token::Comma | Token::Semicolon | Token::Bar
                    ) || token.is_keyword() && token != Token::Forall))
        };
        start..(start..).take(LOOK_AHEAD).find(ends).unwrap_or(start + LOOK_AHEAD)
    }

    /// Whether the token at a position is the `rec` of `let rec f`.
    pub fn is_rec(&self, at: usize) -> bool {
        self.text_at(at) == "rec"
            && at > 0
            && self.token(at - 1) == Some(Token::Let)
            && self.token(at + 1) == Some(Token::Name)
    }

    /// Whether the token at a position starts Standard ML's `fun f x =`.
    pub fn declares_function(&self, at: usize) -> bool {
        let starts_item = || {
            at == 0 || self.lexemes[at].starts_line || self.token(at - 1) == Some(Token::Semicolon)
        };
        let ends_head = |it: &usize| matches!(self.token(*it), Some(Token::Arrow | Token::Equals));
        let sign = || {
            self.outermost(at..self.lexemes.len().min(at + LOOK_AHEAD)).into_iter().find(ends_head)
        };
        self.text_at(at) == "fun"
            && starts_item()
            && [at, at + 1].iter().all(|&it| self.token(it) == Some(Token::Name))
            && !self.names.has_value("fun")
            && sign().is_some_and(|sign| sign > at + 2 && self.token(sign) == Some(Token::Equals))
    }
}
