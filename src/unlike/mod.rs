//! The `unlike-haskell` warning: text that is well typed here, and that Haskell would accept with
//! another meaning.
//!
//! Each kind of place is first found from the syntax alone. Only then is Haskell's reading put into
//! the tree and checked, so a program that has no such place is never checked again.

mod brackets;
mod chains;
mod comments;
mod division;
mod early_uses;
mod lets;
mod trial;

pub use comments::arrow_comments;
use trial::Trials;

use crate::blame::trial::Inferred;
use crate::diagnostic::Diagnostic;

/// Warns of each place in a well-typed program where Haskell's reading differs, and is well typed.
pub fn other_readings(program: Inferred) -> Vec<Diagnostic> {
    let chains = chains::find(program.tree);
    let blocks = lets::find(program.tree);
    let mut warnings = division::warnings(program.tree);
    if chains.is_empty() && blocks.is_empty() {
        return warnings;
    }
    let mut trials = Trials::new(program);
    for chain in chains {
        if trials.checks(chain.root, |tree| chain.as_in_haskell(tree)) {
            warnings.push(brackets::warning(trials.tree(), &chain));
        }
    }
    for block in blocks {
        if trials.checks(block.owner, |tree| block.as_in_haskell(tree)) {
            warnings.push(block.warning(trials.tree()));
        }
    }
    warnings
}
