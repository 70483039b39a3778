//! Gets tokens ready for the grammar: lexed within the limits, and laid out.

use std::ops::Range;

use super::contextual;
use super::layout::{Indentation, Laid, lay_out};
use super::scan::Nesting;
use super::token::{Lexeme, Token, lex};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::{self, Source, Span};

/// Tokens that are ready to be parsed.
pub struct Input {
    /// The tokens with their places, and the top-level items that they make.
    pub laid: Laid,
    /// The same tokens without their places, which is what the grammar reads.
    pub tokens: Vec<Token>,
    /// The header, imports and fixity declarations of a program, which are read first.
    pub directives: Vec<Input>,
}

impl Input {
    /// The input for tokens that have been laid out.
    pub fn new(laid: Laid) -> Input {
        let tokens = laid.lexemes.iter().map(|lexeme| lexeme.token).collect();
        Input { laid, tokens, directives: Vec::new() }
    }

    /// The input for a text that is one expression, however its lines are indented.
    pub fn whole(lexemes: &[Lexeme]) -> Input {
        let mut indented = lexemes.to_vec();
        for (index, lexeme) in indented.iter_mut().enumerate() {
            lexeme.column = if index == 0 { 0 } else { lexeme.column + 1 };
        }
        let mut laid = lay_out(&indented, Indentation::Matters);
        if let [first, second, ..] = &laid.items[..] {
            // Layout took out a `;` and made two items. Put it back, for the parser to report.
            let semicolon = laid.lexemes[first.end - 1].followed_by(Token::Semicolon);
            laid.lexemes.insert(second.start, semicolon);
        }
        Input::new(laid)
    }

    /// The input for a directive, which has no blocks.
    fn flat(lexemes: &[Lexeme]) -> Input {
        Input::new(Laid { lexemes: lexemes.to_vec(), items: vec![] })
    }

    /// The input for a text of top-level items.
    pub fn program(source: &Source, lexemes: &[Lexeme], indentation: Indentation) -> Input {
        let marked = contextual::mark(source, lexemes);
        let mut laid = lay_out(without_outer_braces(&marked.lexemes), indentation);
        laid.items
            .retain(|item| item.len() > 1 || laid.lexemes[item.start].token != Token::Directive);
        let directives = marked.directives.into_iter().map(Input::flat).collect();
        Input { directives, ..Input::new(laid) }
    }

    /// The positions of all the tokens.
    pub fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }
}

/// A whole program may stand in `{ }`.
fn without_outer_braces(lexemes: &[Lexeme]) -> &[Lexeme] {
    match lexemes {
        [first, inside @ .., last]
            if first.token == Token::OpenBlock && last.token == Token::CloseBlock =>
        {
            inside
        }
        _ => lexemes,
    }
}

/// The tokens of a source that is not too large.
pub fn lex_within_limit(source: &Source) -> Result<Vec<Lexeme>, Box<Diagnostic>> {
    check_size(source)?;
    Ok(lex(source.text()))
}

/// Refuses a source that is past the limit on size.
pub fn check_size(source: &Source) -> Result<(), Box<Diagnostic>> {
    if source.text().len() > limits::SOURCE_BYTES {
        let message = format!("cannot read this: {}", source::too_large());
        return Err(Box::new(Diagnostic::new(Code::Limit, source, Span::default(), message)));
    }
    Ok(())
}

/// Refuses tokens that may nest past the limit.
pub fn too_deep(source: &Source, lexemes: &[Lexeme]) -> Option<Diagnostic> {
    if lexemes.len() <= limits::NESTING {
        return None;
    }
    let mut nesting = Nesting::default();
    let deepest = lexemes.iter().find(|lexeme| nesting.pass(lexeme.token) > limits::NESTING)?;
    let limit = with_commas(limits::NESTING);
    let message = format!("this is nested too deeply: the limit is {limit} levels");
    let error = Diagnostic::new(Code::Limit, source, deepest.span, message);
    Some(error.advise("give names to some of its parts"))
}
