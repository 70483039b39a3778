//! Estimating the memory that a text will need before reading it, since running out would abort.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};
use crate::syntax::scan::Nesting;
use crate::syntax::token::tokens;
use crate::syntax::tree::Tree;
use crate::syntax::{Parsed, Signatures, parse_program_with};
use crate::types::environment::Scope;
use crate::{stack, system};

/// A text of fewer bytes needs so little that the system is not asked.
const SMALL: usize = 4 << 10;

// The bytes that reading, checking and lowering take for each byte, token, top-level item and level
// of nesting. Each is a little above the most that was measured.
const PER_BYTE: usize = 8;
const PER_TOKEN: usize = 260;
const PER_ITEM: usize = 900;
const PER_LEVEL: usize = if cfg!(debug_assertions) { 20_000 } else { 2_600 };

/// Parses a program with a scope's fixities. If it may not fit in memory, the result is an empty
/// tree and an error.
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

/// The bytes that a text may need. Each token that could open a level is assumed to, until the next
/// line that is not indented.
fn estimate(text: &str) -> usize {
    let mut bytes = text.len() * PER_BYTE;
    let mut nesting = Nesting::default();
    let mut deepest = 0;
    for (token, span) in tokens(text) {
        if text[..span.range().start].ends_with('\n') && !nesting.is_in_brackets() {
            bytes = bytes.saturating_add(PER_ITEM);
            nesting = Nesting::default();
        }
        bytes = bytes.saturating_add(PER_TOKEN);
        // The parser refuses anything deeper, so the count need not go on.
        if deepest < limits::NESTING {
            deepest = deepest.max(nesting.pass(token));
        }
    }
    let stack = deepest * PER_LEVEL;
    bytes.saturating_add(if stack > stack::SEGMENT / 16 { stack + stack::SEGMENT } else { stack })
}
