//! Fixes for syntax errors. One is offered only if its item can then be read.

use crate::diagnostic::{Diagnostic, Edit, Fix, TRIAL};
use crate::source::Source;
use crate::syntax::foreign::typeset;
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::{Signatures, parse_program};

/// No fix is tried in an item of more tokens than this, or a source of more bytes.
const LONGEST_ITEM: usize = 5000;
const LONGEST_SOURCE: usize = 500_000;

/// The error with only the first of its fixes that works.
pub fn tried(mut error: Diagnostic, item: &[Lexeme]) -> Diagnostic {
    let source = &error.source;
    let is_worthwhile = source.name() != TRIAL
        && item.len() <= LONGEST_ITEM
        && source.text().len() <= LONGEST_SOURCE;
    let mut written = item.iter().filter(|lexeme| !lexeme.is_implied()).map(|lexeme| lexeme.span);
    let span = written
        .next()
        .map(|first| first.to(written.next_back().unwrap_or(first)))
        .filter(|_| is_worthwhile);
    let works = |fix: &Fix| {
        let trial = span.and_then(|span| fix.trial(source, span));
        trial.is_some_and(|it| {
            !parse_program(&it, Signatures::MayStandAlone)
                .diagnostics
                .iter()
                .any(Diagnostic::is_error)
        })
    };
    error.fixes = Vec::from_iter(std::mem::take(&mut error.fixes).into_iter().find(works));
    error
}

/// Puts plain characters in the place of all the typeset ones in an item.
pub fn plain_characters(source: &Source, item: &[Lexeme]) -> Vec<Edit> {
    let invalid = item.iter().filter(|lexeme| lexeme.token == Token::Invalid);
    let plain = |lexeme: &Lexeme| {
        let &[plain] = typeset(source.slice(lexeme.span).chars().next()?)?.plain else {
            return None;
        };
        Some(Edit::replace(lexeme.span, if plain == "not" { "not " } else { plain }))
    };
    invalid.filter_map(plain).collect()
}
