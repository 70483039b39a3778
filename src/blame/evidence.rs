//! What the benchmark that fits the models needs to see.

use std::ops::Range;

pub use super::model::{Facts, Value};
use super::search::recheck::{Input, Rechecker};
use super::{FITTED, repair, search};
use crate::diagnostic::Fix;

/// The suspects and repairs of a program's first clash of types.
#[derive(Default)]
pub struct Evidence {
    /// The bytes of each suspect, and its facts.
    pub suspects: Vec<(Range<usize>, Facts)>,
    /// The program after each repair, whether that leaves no clash in the definition, and the repair's facts.
    pub repairs: Vec<(String, bool, Facts)>,
}

impl Evidence {
    pub(crate) fn of(input: Input) -> Evidence {
        let mut checker = Rechecker::new(input);
        let ranked =
            checker.can_experiment().then(|| search::rank(&mut checker, &FITTED.places)).flatten();
        let Some((baseline, suspects)) = ranked else { return Evidence::default() };
        let repairs = repair::find(&mut checker, &baseline, &suspects, &Default::default());
        let tree = checker.tree();
        let fixed = |repair: repair::Repair| {
            let text = Fix::new("", repair.draft.edits).apply(tree.source.text());
            (text, repair.failures_left == 0, repair.draft.facts)
        };
        Evidence {
            suspects: suspects
                .into_iter()
                .map(|suspect| (tree.span(suspect.part).range(), suspect.facts))
                .collect(),
            repairs: repairs.into_iter().map(fixed).collect(),
        }
    }
}
