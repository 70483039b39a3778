//! The `unlike-haskell` warning: text that is well typed here, and that Haskell would accept with another meaning.
//!
//! Each kind of place is first found from the syntax alone. Haskell's reading is then put into the tree and checked,
//! so a program that has no such place is never checked again.

mod brackets;
mod chains;
mod comments;
mod division;
mod early_uses;
mod lets;
mod trial;

pub use comments::arrow_comments;
pub use trial::Program;
use trial::Trials;

use crate::diagnostic::Diagnostic;

/// The most warnings of a kind whose fix takes a look at the whole text.
const MOST: usize = 100;

/// Warns of each place in a well-typed program where Haskell's reading differs, and is well typed too.
pub fn other_readings(program: Program) -> Vec<Diagnostic> {
    let (chains, blocks) = (chains::find(program.tree), lets::find(program.tree));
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
