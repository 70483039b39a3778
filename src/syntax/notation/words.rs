//! The words of ML and the lambda calculus, made into the tokens that MinHS has for the same things.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Names, abstract_syntax, type_names};
use crate::source::Source;
use crate::syntax::grammar::Respellings;
use crate::syntax::token::{Lexeme, Token};

/// How many tokens ahead are looked at to tell a type from a term, or to find the end of some parameters.
const LOOK_AHEAD: usize = 200;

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
}

impl<'a> Words<'a> {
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
            depth += i32::from(self.lexemes[at].token.opens()) - i32::from(self.lexemes[at].token.closes());
            depth == 0
        };
        range.filter(is_outermost).collect()
    }

    /// Whether some tokens have something in them that only a type could.
    pub fn is_type(&self, range: Range<usize>) -> bool {
        let is_declared = |name| self.lexemes.iter().any(|it| it.token == Token::Data) && self.declares(name);
        let is_unit = range.len() == 2 && self.text_at(range.start) == "(" && self.text_at(range.start + 1) == ")";
        is_unit
            || self.lexemes[range].iter().take(LOOK_AHEAD).any(|lexeme| match (lexeme.token, self.text(lexeme)) {
                (Token::TypeVariable | Token::Forall, _) | (Token::Underscore, "□" | "☐" | "?") => true,
                (Token::Capital, name) => {
                    !self.names.has_value(name) && !abstract_syntax::is_keyword(name) && !is_declared(name)
                }
                (Token::Name, name) => {
                    type_names::base_type(name).is_some() && !self.binds(name)
                        || name.starts_with(|c| ('α'..='ω').contains(&c))
                }
                _ => false,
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
    fn declares(&self, name: &str) -> bool {
        let starts_alternative = |at: usize| matches!(self.token(at - 1), Some(Token::Equals | Token::Bar));
        let declarations = (0..self.lexemes.len()).filter(|&at| self.token(at) == Some(Token::Data));
        declarations.take(LOOK_AHEAD).any(|start| {
            let goes_on = |&at: &usize| {
                self.lexemes
                    .get(at)
                    .is_some_and(|it| it.token != Token::Semicolon && !(it.starts_line && it.token == Token::Name))
            };
            (start + 1..).take_while(goes_on).any(|at| self.text_at(at) == name && starts_alternative(at))
        })
    }

    /// Whether a name is in scope, or the question binds it somewhere.
    fn binds(&self, name: &str) -> bool {
        let is_name = |at: &usize| self.token(*at) == Some(Token::Name);
        let turnstile = self.lexemes.iter().position(|it| it.token == Token::Turnstile).unwrap_or(0);
        let is_binder = |at: usize| {
            let start = (0..at).rev().take(LOOK_AHEAD).take_while(is_name).last().unwrap_or(at);
            let end = (at..).take(LOOK_AHEAD).find(|at| !is_name(at)).and_then(|end| self.token(end));
            match start.checked_sub(1).and_then(|before| self.token(before)) {
                _ if at < turnstile => matches!(self.token(at + 1), Some(Token::Colon | Token::HasType)),
                Some(Token::Lambda | Token::Let | Token::LetRec | Token::Recfun) => true,
                _ if start < at && matches!(self.text_at(start), "fun" | "fn") => true,
                None | Some(Token::Semicolon | Token::Where) => end == Some(Token::Equals),
                _ => self.lexemes[start].starts_line && end == Some(Token::Equals),
            }
        };
        self.names.has_value(name) || (0..self.lexemes.len()).any(|at| self.text_at(at) == name && is_binder(at))
    }

    /// The tokens up to the end of the bracket or the left-hand side that a position is in.
    fn rest_of_phrase(&self, start: usize) -> Range<usize> {
        let mut depth = 0;
        let ends = |&at: &usize| {
            let Some(token) = self.token(at) else { return true };
            depth += i32::from(token.opens()) - i32::from(token.closes());
            depth < 0
                || (depth == 0
                    && (matches!(token, Token::Equals | Token::Comma | Token::Semicolon | Token::Bar)
                        || token.is_keyword() && token != Token::Forall))
        };
        start..(start..).take(LOOK_AHEAD).find(ends).unwrap_or(start + LOOK_AHEAD)
    }

    /// The tokens of a term, with MinHS's keywords in place of any others.
    pub fn keywords(&mut self, range: Range<usize>) -> Vec<Lexeme> {
        let mentioned: FxHashSet<&str> = self.lexemes[range.clone()].iter().map(|it| self.text(it)).collect();
        let is_keyword = |word: &&str| mentioned.contains(word) && !self.binds(word) && !self.declares(word);
        let free = KEYWORDS.into_iter().chain(abstract_syntax::keywords()).filter(is_keyword).collect::<FxHashSet<_>>();
        let is_rec = |at: usize| {
            self.text_at(at) == "rec"
                && at > 0
                && self.token(at - 1) == Some(Token::Let)
                && self.token(at + 1) == Some(Token::Name)
        };
        let has_rec = range.clone().any(is_rec);
        let is_ml = has_rec || ["fun", "fn", "match"].iter().any(|word| free.contains(word));

        let (mut out, mut respelt) = (Vec::<Lexeme>::new(), Vec::new());
        // The brackets and keywords that are still open, and whether a `fn` waits for its `=>`.
        let (mut open, mut in_parameters) = (Vec::new(), false);
        for at in range {
            let (lexeme, text) = (self.lexemes[at], self.text_at(at));
            let (previous, inside) = (out.last().map(|it| it.token), open.last().copied());
            let has_type = || self.is_type(self.rest_of_phrase(at + 1));
            let (token, name) = match (lexeme.token, text) {
                _ if is_rec(at) => {
                    out.last_mut().into_iter().for_each(|keyword| keyword.token = Token::LetRec);
                    continue;
                }
                (Token::Name, "true") if free.contains(text) => (Token::Capital, "True"),
                (Token::Name, "false") if free.contains(text) => (Token::Capital, "False"),
                (Token::Name, "fun" | "fn" | "lambda") if free.contains(text) => (Token::Lambda, ""),
                (Token::Name, "match") if free.contains(text) => (Token::Case, ""),
                (Token::Name, "with") if inside == Some(Token::Case) && free.contains(text) => (Token::Of, ""),
                (Token::Name, "andalso") if free.contains(text) => (Token::Operator, "&&"),
                (Token::Name, "orelse") if free.contains(text) => (Token::Operator, "||"),
                (Token::Name, "and")
                    if has_rec
                        && self.token(self.rest_of_phrase(at).end) == Some(Token::Equals)
                        && inside != Some(Token::If) =>
                {
                    (Token::Semicolon, "")
                }
                (Token::Capital, _) if free.contains(text) => (Token::Abstract, ""),
                (Token::Bar, _) if is_ml && previous == Some(Token::Of) => continue,
                (Token::Bar, _) if is_ml => (Token::Semicolon, ""),
                (Token::Semicolon, _) if inside == Some(Token::OpenSquare) => (Token::Comma, ""),
                (Token::Equals, _) if matches!(inside, Some(Token::If | Token::OpenRound)) => (Token::Operator, "=="),
                (Token::Arrow, "=>" | "⇒") if in_parameters && (is_ml || !has_colon_since_lambda(&out)) => {
                    (Token::Dot, "")
                }
                (Token::At, _) if is_ml => (Token::Operator, "++"),
                (Token::HasType, _) if is_ml && !has_type() => (Token::Colon, ":"),
                (Token::Colon, _) if has_type() || is_ml && inside == Some(Token::OpenRound) => (Token::HasType, ""),
                (token, _) => (token, ""),
            };
            match token {
                Token::Lambda => in_parameters = true,
                Token::Dot => in_parameters = false,
                Token::Arrow if in_parameters && !has_colon_since_lambda(&out) => in_parameters = false,
                Token::If | Token::Case | Token::Let | Token::LetRec | Token::Recfun => open.push(token),
                Token::Then | Token::Of | Token::In => _ = open.pop(),
                Token::Equals if inside == Some(Token::Recfun) => _ = open.pop(),
                _ if token.opens() => open.push(token),
                _ if token.closes() => _ = open.pop(),
                _ => {}
            }
            respelt.extend((!name.is_empty()).then(|| (lexeme.span, name.into())));
            out.push(Lexeme { token, ..lexeme });
        }
        self.respelt.extend(respelt);
        out
    }
}

/// The words that are keywords unless something binds them.
pub const KEYWORDS: [&str; 9] = ["true", "false", "fun", "fn", "lambda", "match", "with", "andalso", "orelse"];

/// Whether the latest lambda has a parameter with a type, so that an arrow is part of that.
fn has_colon_since_lambda(read: &[Lexeme]) -> bool {
    let mut parameters = read.iter().rev().take(LOOK_AHEAD).take_while(|it| it.token != Token::Lambda);
    let mut depth = 0;
    parameters.any(|it| {
        depth += i32::from(it.token.closes()) - i32::from(it.token.opens());
        depth <= 0 && matches!(it.token, Token::Colon | Token::HasType)
    })
}
