//! Puts syntax errors into words.
//!
//! The parser says only where it stuck and what it could have taken. Most files here know one
//! family of slips, and look for it round that place. If none finds its own, `expected.rs` says
//! what the parser was waiting for. Fixes are attached untried: the gate checks every one.

mod braces;
mod classes;
mod commas;
mod declarations;
mod expected;
mod imports;
mod invalid;
mod keywords;
mod level;
mod lines;
mod lists;
mod meant;
mod qualified;
mod signs;
mod site;
mod types;

pub use meant::names_meant;
pub use qualified::imported_qualifier;
use site::ErrorSite;

use super::grammar::Stuck;
use super::token::{Lexeme, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// The slips that are looked for, in order. Those that can mislead a later one come before it.
const SLIPS: [fn(&ErrorSite) -> Option<Diagnostic>; 16] = [
    imports::before_stuck,
    signs::arrow_comment,
    classes::context,
    keywords::foreign_word,
    qualified::in_type_or_pattern,
    declarations::in_declaration,
    braces::misplaced_brace,
    braces::semicolon_between_lines,
    types::in_signature,
    lists::in_square_brackets,
    lists::missing_brackets,
    lists::bare_cons_parameter,
    commas::misplaced_comma,
    lines::misplaced_line,
    braces::semicolon_within_line,
    signs::wrong_sign,
];

/// A mistake that shows in the tokens of an item, before they are parsed.
pub fn before_parsing(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    match item.iter().find(|lexeme| lexeme.token == Token::Invalid) {
        Some(token) => Some(invalid::explain(source, item, token.span)),
        None => keywords::let_rec(source, item).or_else(|| classes::declaration(source, item)),
    }
}

/// Says why the parser stuck in an item.
pub fn explain(source: &Source, item: &[Lexeme], stuck: Stuck) -> Diagnostic {
    let site = ErrorSite::new(source, item, stuck);
    SLIPS.iter().find_map(|slip| slip(&site)).unwrap_or_else(|| expected::explain(&site))
}

/// The syntax error that an unbound `word` reveals, in a top-level item that the parser could read.
/// `List.map` is a composition and `import shapes` is a call, if their first words are in scope.
pub fn behind_unbound(source: &Source, item: Span, word: Span) -> Option<Diagnostic> {
    if word.start == item.start && matches!(source.slice(word), "import" | "module") {
        imports::not_a_module_name(source, item)
    } else {
        qualified::qualified_name(source, item, word)
    }
}
