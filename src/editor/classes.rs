//! The kinds of token, for syntax colouring.

use rustc_hash::FxHashSet;

use crate::source::{Source, Span};
use crate::syntax::contextual;
use crate::syntax::token::{Token, lex, tokens};

/// What a token is, as far as its spelling and its neighbours tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    /// `let`, `case`
    Keyword,
    /// A variable, a type variable or `_`.
    Variable,
    /// A constructor or a type.
    Constructor,
    /// `42`
    Number,
    /// A character or a string, closed or not.
    Text,
    /// `-- …`, `{- … -}`, closed or not.
    Comment,
    /// `+`, `` `div` ``
    Operator,
    /// Brackets, commas, `=`, `->` and the like.
    Punctuation,
    /// What is not MinHS.
    Invalid,
}

/// Every token of a text with its class, in order.
pub fn classes(text: &str) -> Vec<(Span, Class)> {
    let keywords = contextual_keywords(text);
    let class = |token: Token, span: Span, word: &str| match token {
        _ if token.is_keyword() || keywords.contains(&span) => Class::Keyword,
        _ if token.is_operator() => Class::Operator,
        Token::Name | Token::TypeVariable | Token::Underscore => Class::Variable,
        Token::Capital => Class::Constructor,
        Token::Int => Class::Number,
        Token::Char | Token::Text => Class::Text,
        Token::Comment => Class::Comment,
        Token::Invalid if word.starts_with('"') => Class::Text,
        Token::Invalid if word.starts_with("{-") => Class::Comment,
        Token::Invalid => Class::Invalid,
        _ => Class::Punctuation,
    };
    tokens(text).map(|(token, span)| (span, class(token, span, &text[span.range()]))).collect()
}

/// The places where a word such as `type` or `import` is a keyword and not a name.
fn contextual_keywords(text: &str) -> FxHashSet<Span> {
    let source = Source::new("", text);
    let lexemes = lex(text);
    let marked = contextual::mark(&source, &lexemes);
    let is_keyword = |word| {
        matches!(
            word,
            "module" | "import" | "qualified" | "as" | "hiding" | "infix" | "infixl" | "infixr"
        )
    };
    let in_directives =
        marked.directives.iter().copied().flatten().filter(|it| is_keyword(source.slice(it.span)));
    marked
        .lexemes
        .iter()
        .filter(|it| it.token.is_keyword())
        .chain(in_directives)
        .map(|it| it.span)
        .collect()
}
