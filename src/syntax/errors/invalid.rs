//! Text that the lexer cannot make a token of.

use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit, is_hidden};
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};
use crate::syntax::foreign::{Typeset, typeset};
use crate::syntax::literal::{self, Fault};
use crate::syntax::token::{Lexeme, Token};

/// The error for the invalid token at `span`, which is the first in its item.
pub fn explain(source: &Source, item: &[Lexeme], span: Span) -> Diagnostic {
    let error = |message: &str| Diagnostic::new(Code::Syntax, source, span, message);
    let text = source.slice(span);
    match text.chars().next().unwrap_or(' ') {
        '{' => {
            let opening = Span { end: span.start + 2, ..span };
            Diagnostic::new(Code::Syntax, source, opening, "this comment is never closed")
                .here("it opens here")
                .advise("end it with `-}`; comments nest, so each `{-` needs its own")
        }
        quote @ ('"' | '\'') => {
            let (message, advice) = faulty_literal(text, quote);
            error(&message).advise(advice)
        }
        '0'..='9' if text.contains('.') => error("MinHS has whole numbers only")
            .here("not an `Int`")
            .advise("there are no fractions; `/` on `Int` drops the remainder"),
        '0'..='9' if text.len() <= limits::NUMBER_DIGITS => {
            error("this is not how MinHS writes a number")
                .advise("write plain digits, or `0x` or `0o` and digits")
        }
        '0'..='9' => {
            let limit = with_commas(limits::NUMBER_DIGITS);
            let message = format!("this number is too large: the limit is {limit} digits");
            Diagnostic::new(Code::Limit, source, span, message)
        }
        '`' => error("backquotes go round one name")
            .advise("write ``a `div` b``; an operator such as `+` needs none"),
        character if let Some(Typeset { name, plain }) = typeset(character) => {
            // Only an em dash stands for two things: the start of a comment, or a minus.
            error(&format!("`{character}` is {name}, which is not part of MinHS"))
                .here("perhaps pasted from slides or a word processor")
                .advise(format!("write `{}` instead", plain.join("` for a comment, or `")))
                .certain_fix("write plain characters", plain_characters(source, item))
        }
        character if is_hidden(character) => error(&format!(
            "the invisible character U+{:04X} is not part of MinHS",
            character as u32
        )),
        character => {
            let code = character as u32;
            error(&format!("the character `{character}` (U+{code:04X}) is not part of MinHS"))
        }
    }
}

/// The message and the advice for a string or a character that starts with `mark`.
fn faulty_literal(text: &str, mark: char) -> (String, &'static str) {
    let is_closed = text.len() > 1 && text.ends_with(mark);
    match is_closed.then(|| literal::fault(text)).flatten() {
        Some(Fault::Escape(after)) if after != ' ' => (
            format!("{} is not an escape", quote(&format!("\\{after}"))),
            "write `\\\\` for a backslash; the escapes include `\\n`, `\\t`, `\\\"` and `\\955`",
        ),
        _ if mark == '"' && text.trim_end().ends_with('\\') => (
            "a string cannot go on to the next line".into(),
            "end it with `\"`, and join the next part with `++`",
        ),
        _ if mark == '"' => (
            "this string is never closed".into(),
            "end it with `\"` on the same line; `\\n` makes a line break",
        ),
        _ => (
            "single quotes hold exactly one character".into(),
            "write a `Char` as `'a'`, and a `String` as `\"abc\"`",
        ),
    }
}

/// Puts plain characters in the place of all the typeset ones that can stand for only one thing.
fn plain_characters(source: &Source, item: &[Lexeme]) -> Vec<Edit> {
    let plain = |lexeme: &Lexeme| {
        let character = source.slice(lexeme.span).chars().next()?;
        let &[plain] = typeset(character)?.plain else { return None };
        Some(Edit::replace(lexeme.span, if plain == "not" { "not " } else { plain }))
    };
    item.iter().filter(|lexeme| lexeme.token == Token::Invalid).filter_map(plain).collect()
}
