//! What some lectures write that MinHS has no way to say. It could be taken for something else, so it is refused first.

use super::words::{LOOK_AHEAD, Words};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::token::Token;

const CLASSES: [&str; 10] = ["Eq", "Ord", "Show", "Read", "Num", "Integral", "Fractional", "Enum", "Functor", "Monad"];

/// The error for the first such thing in a question.
pub fn find(words: &Words) -> Option<Diagnostic> {
    (0..words.lexemes.len()).find_map(|at| {
        let (length, message, advice) = construct(words, at)?;
        let span = words.lexemes[at].span.to(words.lexemes[at + length - 1].span);
        let message = format!("{} {message}", quote(words.source.slice(span)));
        Some(Diagnostic::new(Code::Syntax, words.source, span, message).advise(advice))
    })
}

/// How many tokens such a thing has if one starts at a position, what it is, and what to write instead.
fn construct(words: &Words, at: usize) -> Option<(usize, &'static str, &'static str)> {
    let (text, next) = (words.text_at(at), words.text_at(at + 1));
    let touches_next =
        |at: usize| words.lexemes.get(at + 1).is_some_and(|next| words.lexemes[at].span.end == next.span.start);
    let is_constraint = || {
        let sign = words.text_at(at + if words.text_at(at + 2) == ")" { 3 } else { 2 });
        words.token(at + 1) == Some(Token::Name) && ["=>", "⇒"].contains(&sign) && !words.names.has_type(text)
    };
    let is_projection = || {
        let is_word = |before: &usize| matches!(words.token(*before), Some(Token::Name | Token::Comma));
        let start =
            (0..at).rev().take(LOOK_AHEAD).find(|before| !is_word(before)).and_then(|before| words.token(before));
        let ends_parameters = matches!(start, Some(Token::Lambda | Token::Colon | Token::Arrow | Token::Star));
        at > 0
            && words.token(at - 1) == Some(Token::Name)
            && touches_next(at - 1)
            && touches_next(at)
            && !ends_parameters
            && words.lexemes.iter().any(|it| it.token == Token::Lambda)
    };
    match text {
        _ if text != "." && words.names.has_value(text) => None,
        _ if CLASSES.contains(&text) && is_constraint() => Some((
            2,
            "is a constraint, and MinHS has no type classes",
            "leave it out, and write `Int` for a numeric type",
        )),
        _ if text.starts_with('Λ') => Some((
            1,
            "abstracts over a type, which Hindley–Milner leaves unwritten",
            "leave it out, and each `[T]` too",
        )),
        "." if ["1", "2"].contains(&next) && is_projection() => {
            Some((2, "selects from a pair, which MinHS does with a function", "write `fst p` or `snd p`"))
        }
        "List" | "String"
            if next == "."
                && touches_next(at)
                && touches_next(at + 1)
                && words.token(at.wrapping_sub(1)) != Some(Token::Colon) =>
        {
            let is_qualified =
                words.token(at + 2) == Some(Token::Name) && !words.lexemes.iter().any(|it| words.text(it) == "λ");
            is_qualified.then_some((
                3,
                "is in a module, and MinHS has only its prelude",
                "use the prelude's name, such as `map` or `foldl`",
            ))
        }
        _ => None,
    }
}
