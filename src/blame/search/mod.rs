//! Where the mistake is. A *suspect* is an expression or a pattern whose removal removes the first
//! failure. This module finds the suspects by experiment, and a model ranks them.

pub mod conflict;
pub mod cuts;
pub mod facts;
pub mod kinds;
pub mod measures;
pub mod probe;
pub mod recheck;
pub mod roles;
mod slices;
pub mod suspects;

pub use slices::also_at_fault;

use recheck::Rechecker;
use suspects::{Baseline, Suspect};

use super::model::Model;

/// The percentage of the spare work that the slices of one failure may use.
const SLICE_SHARE: usize = 25;
/// Slices are not made unless that share allows this many runs.
const LEAST_SLICE_RUNS: usize = 100;

/// The suspects of the first failure, likeliest first. `None` if the budget ran out.
pub fn rank(checker: &mut Rechecker, baseline: &Baseline, model: &Model) -> Option<Vec<Suspect>> {
    let mut suspects = suspects::find(checker, baseline)?;
    checker.on_spare_work(SLICE_SHARE, |checker| {
        if !suspects.is_empty() && checker.can_afford_runs(LEAST_SLICE_RUNS) {
            slices::add_suspects(checker, baseline, &mut suspects);
        }
    });
    suspects.sort_by_key(|suspect| {
        let span = checker.tree().span(suspect.part);
        (span.start, std::cmp::Reverse(span.end))
    });
    let all_facts = facts::describe(checker, baseline, &suspects);
    for (suspect, facts) in suspects.iter_mut().zip(all_facts) {
        suspect.chance = model.chance(&facts);
        suspect.facts = facts;
    }
    suspects.sort_by(|ours, theirs| theirs.chance.total_cmp(&ours.chance));
    Some(suspects)
}
