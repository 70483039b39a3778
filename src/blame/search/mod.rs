//! Where the slip is: the parts whose removal removes the failure, ranked.

pub mod conflict;
pub mod cuts;
pub mod facts;
mod kinds;
pub mod probe;
pub mod recheck;
pub mod roles;
mod slices;
pub mod suspects;

pub use kinds::{Sort, variable_kind};
pub use slices::also_at_fault;

use recheck::Rechecker;
use suspects::{Baseline, Suspect};

use super::model::Model;

/// The percentage of the spare work that the slices of one failure may use, and the runs that they need.
const SLICE_SHARE: usize = 25;
const LEAST_SLICE_RUNS: usize = 100;

/// The first failure and its suspects, likeliest first. `None` if there is none, or the budget ran out.
pub fn rank(checker: &mut Rechecker, model: &Model) -> Option<(Baseline, Vec<Suspect>)> {
    let (baseline, mut suspects) = suspects::find(checker)?;
    checker.on_spare_work(SLICE_SHARE, |checker| {
        if checker.can_afford_runs(LEAST_SLICE_RUNS) {
            slices::add_suspects(checker, &baseline, &mut suspects);
        }
    });
    suspects.sort_by_key(|suspect| {
        let span = checker.tree().span(suspect.part);
        (span.start, std::cmp::Reverse(span.end))
    });
    for (facts, suspect) in
        facts::describe(checker, &baseline, &suspects).into_iter().zip(&mut suspects)
    {
        (suspect.chance, suspect.facts) = (model.chance(&facts), facts);
    }
    suspects.sort_by(|ours, theirs| theirs.chance.total_cmp(&ours.chance));
    Some((baseline, suspects))
}
