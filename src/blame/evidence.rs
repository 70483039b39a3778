//! What the benchmark that fits the models needs to see.

use std::ops::Range;

use super::investigation::Investigation;
pub use super::model::{Facts, Value};
use super::models::FITTED;
use super::repair::draft::Repair;
use super::search::recheck::Rechecker;
use super::trial::{Inferred, Program};
use crate::diagnostic::Fix;

/// The possible causes of a program's first clash of types.
#[derive(Default)]
pub struct Evidence {
    /// Whether the program has clashes of types, and no other error.
    pub has_only_clashes: bool,
    /// The bytes of each suspect, and its facts.
    pub suspects: Vec<(Range<usize>, Facts)>,
    /// The changes that remove the clash.
    pub repairs: Vec<RepairEvidence>,
    /// The bytes and the facts of a signature that is in dispute, if the votes do not settle it.
    pub signature: Option<(Range<usize>, Facts)>,
}

/// A change that removes a clash.
pub struct RepairEvidence {
    /// The program after it.
    pub text: String,
    /// Whether it leaves no clash in the definition.
    pub is_complete: bool,
    /// Whether it only puts a `_` where an argument is missing.
    pub has_gap: bool,
    /// Its facts.
    pub facts: Facts,
}

impl Evidence {
    /// Investigates the group with the index `failed`.
    pub(crate) fn of(inferred: Inferred, failed: usize) -> Evidence {
        let mut checker = Rechecker::new(Program::new(inferred));
        checker.turn_to(failed);
        let Some(Investigation { suspects, repairs, dispute, .. }) =
            Investigation::of(&mut checker, &FITTED, true)
        else {
            return Evidence::default();
        };
        let tree = checker.tree();
        let signature = dispute
            .filter(|it| !it.is_outvoted() && !it.is_upheld())
            .map(|it| (tree.types[it.written].span.range(), it.facts(tree, &suspects, &repairs)));
        let of_repair = |Repair { draft, failures_left, .. }| RepairEvidence {
            text: Fix::new("", draft.edits).apply(tree.source.text()),
            is_complete: failures_left == 0,
            has_gap: draft.missing.is_some(),
            facts: draft.facts,
        };
        Evidence {
            suspects: suspects
                .into_iter()
                .map(|it| (tree.span(it.part).range(), it.facts))
                .collect(),
            repairs: repairs.into_iter().map(of_repair).collect(),
            signature,
            ..Evidence::default()
        }
    }
}
