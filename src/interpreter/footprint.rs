//! Reading a program, if the system has the memory for it. Running out later on would abort.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::Tree;
use crate::syntax::{Parsed, Signatures, parse_program_with};
use crate::types::environment::Scope;
use crate::{stack, system};

/// No text of this size needs enough to be worth asking for.
const SMALL: usize = 4 << 10;

// The bytes that reading, checking and lowering take for each part of a text, a little above the most measured.
const PER_BYTE: usize = 8;
const PER_TOKEN: usize = 260;
const PER_ITEM: usize = 900;
const PER_LEVEL: usize = if cfg!(debug_assertions) { 20_000 } else { 2_600 };

/// The tree of a program that is to be checked in a scope, or the refusal to read it.
pub(super) fn parse_if_it_fits(source: &Source, signatures: Signatures, scope: &Scope) -> Parsed {
    match refusal(source) {
        Some(error) => {
            Parsed { tree: Tree::new(source), diagnostics: vec![error], is_cut_short: false }
        }
        None => parse_program_with(source, signatures, &scope.vocabulary),
    }
}

/// The error for a text that may need more memory than the system will give.
pub(super) fn refusal(source: &Source) -> Option<Diagnostic> {
    shortfall(source.text()).map(|needed| {
        let megabytes = with_commas(needed.div_ceil(1 << 20));
        let message = format!(
            "checking this may take {megabytes} MB of memory, which is past the system's limit"
        );
        Diagnostic::new(Code::Limit, source, Span::default(), message)
            .advise("run it where there is more memory")
    })
}

/// The bytes that a text may need, if the system will not give that many.
pub fn shortfall(text: &str) -> Option<usize> {
    let most = text
        .len()
        .saturating_mul(PER_BYTE + PER_TOKEN + PER_ITEM + PER_LEVEL)
        .saturating_add(stack::SEGMENT);
    if !(SMALL..=limits::SOURCE_BYTES).contains(&text.len()) || system::has_room_for(most) {
        return None;
    }
    Some(estimate(text)).filter(|&needed| !system::has_room_for(needed))
}

/// The bytes that a text may need. Whatever can nest is taken to, as far as the next line that is not indented.
fn estimate(text: &str) -> usize {
    let (mut bytes, mut levels, mut deepest) = (text.len() * PER_BYTE, 0, 0);
    let mut outside = Vec::new();
    for (token, span) in tokens(text) {
        if text[..span.range().start].ends_with('\n') && outside.is_empty() {
            (bytes, levels) = (bytes.saturating_add(PER_ITEM), 0);
        }
        match token {
            token if token.opens() && levels < limits::NESTING => {
                outside.push(levels);
                levels += 1;
            }
            token if token.closes() => levels = outside.pop().unwrap_or(levels),
            Token::Comma => levels = outside.last().map_or(levels, |outer| outer + 1),
            Token::Let | Token::LetRec | Token::If | Token::Case | Token::Recfun | Token::Arrow => {
                levels += 1
            }
            token => levels += usize::from(token.is_operator()),
        }
        (bytes, deepest) = (bytes.saturating_add(PER_TOKEN), deepest.max(levels));
    }
    let stack = deepest.min(limits::NESTING) * PER_LEVEL;
    bytes.saturating_add(if stack > stack::SEGMENT / 16 { stack + stack::SEGMENT } else { stack })
}
