//! What some lectures write that MinHS has no way to say. It could be taken for something else, so it is refused first.

use std::ops::Range;

use super::abstract_syntax;
use super::words::Words;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::token::Token;

const CLASSES: [&str; 10] =
    ["Eq", "Ord", "Show", "Read", "Num", "Integral", "Fractional", "Enum", "Functor", "Monad"];

/// What something is, and what to write instead.
type Refusal = (&'static str, &'static str);

const CONSTRAINT: Refusal = (
    "is a constraint, and MinHS has no type classes",
    "leave it out, and write `Int` for a numeric type",
);
const ABSTRACTION: Refusal = (
    "abstracts over a type, which Hindley–Milner leaves unwritten",
    "leave it out, and each `[T]` too",
);
const PROJECTION: Refusal =
    ("selects from a pair, which MinHS does with a function", "write `fst p` or `snd p`");
const QUALIFIED: Refusal = (
    "is in a module, and MinHS has only its prelude",
    "use the prelude's name, such as `map` or `foldl`",
);

/// The error for the first such thing in a question.
pub fn find(words: &Words) -> Option<Diagnostic> {
    let (places, (what, advice)) =
        (0..words.lexemes.len()).find_map(|at| of_types(words, at)).or_else(|| dotted(words))?;
    let span = words.lexemes[places.start].span.to(words.lexemes[places.end - 1].span);
    let message = format!("{} {what}", quote(words.source.slice(span)));
    Some(Diagnostic::new(Code::Syntax, words.source, span, message).advise(advice))
}

/// `Num a =>` or `Λα.`, if one starts at a position.
fn of_types(words: &Words, at: usize) -> Option<(Range<usize>, Refusal)> {
    let (text, has_variable) = (words.text_at(at), words.token(at + 1) == Some(Token::Name));
    let sign = words.text_at(at + if words.text_at(at + 2) == ")" { 3 } else { 2 });
    let found = match text {
        _ if CLASSES.contains(&text) && has_variable && ["=>", "⇒"].contains(&sign) => {
            (at..at + 2, CONSTRAINT)
        }
        "Λ" if has_variable && sign == "." => (at..at + 2, ABSTRACTION),
        _ if text.starts_with('Λ') && text != "Λ" && words.text_at(at + 1) == "." => {
            (at..at + 1, ABSTRACTION)
        }
        _ => return None,
    };
    (!words.names.has_value(text) && !words.names.has_type(text)).then_some(found)
}

/// The first `p.1` or `List.map`. The dot of a lambda, a quantifier or abstract syntax is neither.
fn dotted(words: &Words) -> Option<(Range<usize>, Refusal)> {
    let touches_next = |at: usize| {
        words.lexemes.get(at + 1).is_some_and(|it| words.lexemes[at].span.end == it.span.start)
    };
    // The binders that wait for their dots, and whether the last has a type, whose arrows do not end it.
    let (mut waiting, mut has_type) = (0, false);
    for (at, lexeme) in words.lexemes.iter().enumerate() {
        match (lexeme.token, words.text(lexeme)) {
            (Token::Capital, text)
                if abstract_syntax::is_keyword(text) && !words.names.has_value(text) =>
            {
                return None;
            }
            (Token::Lambda, _) | (_, "lambda") => (waiting, has_type) = (waiting + 1, false),
            (Token::Forall, _) => waiting += 1,
            (Token::Colon | Token::HasType, _) => has_type = true,
            (Token::Dot, _) if waiting > 0 => waiting -= 1,
            (Token::Arrow, _) if waiting > 0 && !has_type => waiting -= 1,
            (Token::Dot, ".") if at > 0 && touches_next(at - 1) && touches_next(at) => {
                match (words.text_at(at - 1), words.text_at(at + 1)) {
                    (_, "1" | "2") => return Some((at..at + 2, PROJECTION)),
                    (module @ ("List" | "String"), _) if !words.names.has_value(module) => {
                        return Some((at - 1..at + 2, QUALIFIED));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    None
}
