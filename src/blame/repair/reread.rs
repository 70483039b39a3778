//! The last check of a repair: the parser must read its text as the tree that was checked.

use super::Draft;
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::{Fix, TRIAL};
use crate::source::Source;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::*;
use crate::syntax::{Signatures, parse_program_with};

/// Expressions that can be checked in the time that it takes to parse one byte.
const PARTS_PER_BYTE: usize = 2;

/// Whether the edits of a draft make the tree of its replacement, and keep every comment.
/// Only the definition is read again, unless it cannot be read without the rest of the file.
pub fn agrees(checker: &mut Rechecker, draft: &Draft) -> bool {
    let top = checker.parents.top_of(draft.within);
    let (source, span) = (checker.tree().source.clone(), checker.tree().bindings[top].span());
    let expected = checker
        .with(&mut draft.replacement.clone(), |checker| checker.uncut(|tree| outline(tree, top)));
    let fix = Fix::new("", draft.edits.iter().cloned());
    let Some(trial) = fix.trial(&source, span) else { return false };
    let vocabulary = checker.tree().vocabulary.clone();
    let reads = |source: &Source| {
        let tree = parse_program_with(source, Signatures::MayStandAlone, &vocabulary).tree;
        tree.top.iter().any(|&binding| outline(&tree, binding) == expected)
    };
    comments(trial.text()) == comments(source.slice(span))
        && (reads(&trial)
            || (checker.input.budget.afford(source.text().len() * PARTS_PER_BYTE)
                && reads(&Source::new(TRIAL, fix.apply(source.text())))))
}

/// A binding as text that does not depend on its layout.
fn outline(tree: &Tree, binding: BindingId) -> Vec<String> {
    tree.bindings[binding].parts().map(|part| tree.one_line(part, usize::MAX)).collect()
}

fn comments(text: &str) -> usize {
    tokens(text).filter(|(token, _)| *token == Token::Comment).count()
}
