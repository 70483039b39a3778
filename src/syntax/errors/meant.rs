//! Guesses the names that an item with a syntax error was meant to define, so that each use of
//! them is not reported as well.

use crate::source::Source;
use crate::syntax::token::Lexeme;
use crate::syntax::token::Token::{self, *};
use crate::syntax::tree;

/// The names that an item which cannot be read was probably meant to define.
pub fn names_meant(source: &Source, item: &[Lexeme]) -> Vec<tree::Name> {
    let text = |lexeme: &Lexeme| source.slice(lexeme.span);
    let is_preamble = |lexeme: &&Lexeme| {
        matches!(lexeme.token, Let | LetRec | OpenBlock)
            || matches!(text(lexeme), "rec" | "def" | "fun")
    };
    let item = &item[item.iter().take_while(is_preamble).count()..];
    let Some(first) = item.first() else { return Vec::new() };

    let names = match first.token {
        _ if matches!(first.token, Data | Type) || text(first) == "Data" => {
            [type_and_constructors(item, text(first) == "type"), with_signatures(item)].concat()
        }
        Name if text(first) == "class" => with_signatures(item),
        // `a, b = …` defines both.
        Name if item.get(1).is_none_or(|next| next.token != Comma) => vec![first],
        _ => {
            let head = item.iter().take_while(|lexeme| !matches!(lexeme.token, Equals | HasType));
            head.filter(|lexeme| matches!(lexeme.token, Name | Operator)).collect()
        }
    };
    names.into_iter().map(|lexeme| tree::Name::new(text(lexeme))).collect()
}

/// The name of a declared type, and whatever starts each of its alternatives.
fn type_and_constructors(item: &[Lexeme], is_synonym: bool) -> Vec<&Lexeme> {
    let has = |test: fn(Token) -> bool| item.iter().any(|lexeme| test(lexeme.token));
    let has_constructors = !is_synonym || has(|token| token == Bar);
    let commas_separate = !has(Token::opens);

    // Any capital before the `=` may be the name, since a context may come first.
    let head = item[1..].iter().take_while(|lexeme| !matches!(lexeme.token, Equals | Where));
    let mut names = Vec::from_iter(item.get(1).filter(|second| second.token == Name));
    names.extend(head.filter(|lexeme| lexeme.token == Capital));
    for pair in item.windows(2) {
        let starts_alternative = match pair[0].token {
            Equals | Bar => has_constructors,
            Comma => commas_separate,
            _ => false,
        };
        if starts_alternative && matches!(pair[1].token, Capital | Name) {
            names.push(&pair[1]);
        }
    }
    names
}

/// The names in front of each `::`, which are the fields of a record or the methods of a class.
fn with_signatures(item: &[Lexeme]) -> Vec<&Lexeme> {
    let mut names = Vec::new();
    for colons in (0..item.len()).filter(|&at| item[at].token == HasType) {
        let mut before = &item[..colons];
        loop {
            let (name, rest) = match before {
                [rest @ .., _, name, close] if close.token == CloseRound => (name, rest),
                [rest @ .., name] => (name, rest),
                [] => break,
            };
            names.push(name);
            // In `x, y :: Int` the comma joins two names. In `x :: a, y :: Int` it follows a type.
            match rest {
                [.., start, _, comma]
                    if comma.token == Comma
                        && matches!(start.token, Comma | OpenBlock | Semicolon) =>
                {
                    before = &rest[..rest.len() - 1]
                }
                _ => break,
            }
        }
    }
    names
}
