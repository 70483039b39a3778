//! What to do about a mistake. A *repair* is a small change that removes the first failure.
//!
//! `proposals` thinks changes up, `trials` tries each with the real checker, and `harm` rules out
//! those that plainly cannot be meant. A model gives each that passes its chance of being right.

mod calls;
pub mod change;
pub mod draft;
mod facts;
mod fillers;
mod harm;
mod operators;
mod outcomes;
mod patterns;
mod phrase;
mod proposals;
mod regroup;
mod trials;

pub use facts::WordFact;
pub use outcomes::OutcomeFact;

use change::Change;
use draft::Repair;

use super::model::Model;
use super::search::recheck::Rechecker;
use super::search::suspects::{Baseline, Suspect};
use crate::syntax::groups::is_declared;

/// A wrong fix costs more than none, so a repair is offered only if it has at least this chance.
const LEAST_CHANCE: f32 = 0.25;
/// The same in a program that has signatures. There almost any repair that checks has the right
/// types, so a wrong one would go unnoticed.
const LEAST_CHANCE_WITH_SIGNATURES: f32 = 0.35;
/// A repair with this share of the best one's chance is offered too, unless the best is certain.
const RIVAL_SHARE: f32 = 0.6;
/// If another repair has this share of the best one's chance, the best is not certain.
const TIE_SHARE: f32 = 0.9;
/// The most repairs that are offered for one mistake.
const MOST_OFFERED: usize = 3;
/// The percentage of the spare work that the repairs of one mistake may use.
const WORK_SHARE: usize = 70;

/// The repairs that the budget allows to be found, likeliest first.
pub fn find(
    checker: &mut Rechecker,
    baseline: &Baseline,
    suspects: &[Suspect],
    model: &Model,
) -> Vec<Repair> {
    let passed =
        checker.on_spare_work(WORK_SHARE, |checker| trials::search(checker, baseline, suspects));
    let mut repairs = outcomes::compare(passed);
    let tree = checker.tree();
    let has_signatures = tree.top.iter().any(|&binding| is_declared(tree, binding));
    let least = if has_signatures { LEAST_CHANCE_WITH_SIGNATURES } else { LEAST_CHANCE };
    for repair in &mut repairs {
        repair.chance = model.chance(&repair.draft.facts).max(repair.chance);
        repair.is_likely = repair.chance >= least;
    }
    repairs.sort_by(|ours, theirs| theirs.chance.total_cmp(&ours.chance));
    repairs
}

/// The repairs to offer as fixes.
pub struct Offer<'r> {
    /// Best first.
    pub repairs: Vec<&'r Repair>,
    /// Whether the author would all but always accept the first.
    pub is_certain: bool,
}

impl<'r> Offer<'r> {
    /// Chooses from repairs that are in order of their chance.
    pub fn of(all: &'r [Repair]) -> Offer<'r> {
        let harmless = || all.iter().filter(|repair| !repair.draft.is_harmful);
        let Some(best) = harmless().next().filter(|best| best.is_likely) else {
            return Offer { repairs: Vec::new(), is_certain: false };
        };
        let is_rival = |repair: &&Repair| repair.chance >= best.chance * RIVAL_SHARE;
        let repairs: Vec<_> = harmless().take_while(is_rival).take(MOST_OFFERED).collect();
        let is_sure_of = |change: &Change| change.certain_at().is_some_and(|it| best.chance >= it);
        let is_tie = repairs.get(1).is_some_and(|next| next.chance >= best.chance * TIE_SHARE);
        let is_certain = !is_tie && best.draft.changes.iter().all(is_sure_of);
        Offer { repairs, is_certain }
    }

    /// The repair that is offered first.
    pub fn best(&self) -> Option<&'r Repair> {
        self.repairs.first().copied()
    }
}
