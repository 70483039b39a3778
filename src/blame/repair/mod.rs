//! What to do about a slip: small changes are proposed, tried with the real checker, and scored.

mod calls;
pub mod change;
mod equality;
mod facts;
mod names;
mod operators;
mod outcomes;
mod patterns;
mod phrase;
mod proposals;
mod regroup;
mod reread;
mod trials;

use change::Change;

use super::model::{Facts, Model};
use super::search::cuts::Replacement;
use super::search::recheck::Rechecker;
use super::search::suspects::{Baseline, Suspect};
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::tree::Tree;
use crate::syntax::walk::Part;

/// A wrong fix costs more than none, so a repair is offered only if it has at least this chance of being right.
const LEAST_CHANCE: f32 = 0.22;
/// Those after the first must be nearly as likely as it is.
const LEAST_RATIO: f32 = 0.6;
/// The percentage of the spare work that the repairs of one slip may use.
const SHARE: usize = 70;
/// The most repairs that are offered for one slip.
const MOST_OFFERED: usize = 3;

/// A change to the program, both as a tree and as text.
pub struct Draft {
    /// What it does.
    pub changes: Vec<Change>,
    /// The change to the text.
    pub edits: Vec<Edit>,
    /// The parts that it finds fault with.
    pub faults: Vec<Part>,
    /// The phrase or pattern that it changes, or the body under the parameters that it changes.
    pub within: Part,
    replacement: Replacement,
    /// What is known of it.
    pub facts: Facts,
}

impl Draft {
    fn plain(
        change: Change,
        replacement: Replacement,
        within: Part,
        edits: Vec<Edit>,
        faults: Vec<Part>,
    ) -> Draft {
        Draft { changes: vec![change], edits, faults, within, replacement, facts: Vec::new() }
    }

    /// The parts that hold all its edits, innermost first, as far out as its phrase.
    pub fn sites(&self, checker: &Rechecker) -> impl Iterator<Item = Part> {
        let (tree, first) = (checker.tree(), self.faults[0]);
        let around = std::iter::once(first).chain(checker.parents.ancestors(first));
        let inside = around.take_while(|&part| tree.span(self.within).contains(tree.span(part)));
        inside.filter(|&part| self.edits.iter().all(|edit| outer(tree, part).contains(edit.span)))
    }

    /// Stretches of text that would show the change, shortest first.
    pub fn extents(&self, checker: &Rechecker) -> Vec<Span> {
        let tree = checker.tree();
        if let Replacement::Clauses(binding, _) = self.replacement {
            let clause = &tree.bindings[binding].clauses[0];
            return Vec::from_iter(
                clause.patterns.last().map(|&last| clause.span.to(tree.patterns[last].outer)),
            );
        }
        let is_inside = |part| self.edits.iter().all(|edit| tree.span(part).contains(edit.span));
        let extent = |part| {
            if is_inside(part) && part.as_expr().is_some() {
                tree.span(part)
            } else {
                outer(tree, part)
            }
        };
        let extents: Vec<Span> = self.sites(checker).map(extent).collect();
        if extents.is_empty() { vec![outer(tree, self.within)] } else { extents }
    }
}

fn outer(tree: &Tree, part: Part) -> Span {
    match part {
        Part::Expr(expr) => tree.exprs[expr].outer,
        Part::Pattern(pattern) => tree.patterns[pattern].outer,
    }
}

/// A change that removes the first failure and brings no new one.
pub struct Repair {
    /// The change.
    pub draft: Draft,
    /// How many failures it leaves.
    pub failures_left: usize,
    /// How likely it is to be what the author meant.
    pub chance: f32,
}

/// The repairs that the budget allows to be found, likeliest first. Likelier suspects are tried sooner.
pub fn find(
    checker: &mut Rechecker,
    baseline: &Baseline,
    suspects: &[Suspect],
    model: &Model,
) -> Vec<Repair> {
    let passed =
        checker.on_spare_work(SHARE, |checker| trials::search(checker, baseline, suspects));
    let mut repairs = outcomes::compare(passed);
    repairs
        .iter_mut()
        .for_each(|repair| repair.chance = model.chance(&repair.draft.facts).max(repair.chance));
    repairs.sort_by(|ours, theirs| theirs.chance.total_cmp(&ours.chance));
    repairs
}

/// The best repairs, if they are likely enough and their text reads as the tree that was checked.
pub fn offered<'r>(checker: &mut Rechecker, repairs: &'r [Repair]) -> Vec<&'r Repair> {
    let least = repairs.first().map_or(0.0, |best| best.chance * LEAST_RATIO).max(LEAST_CHANCE);
    let likely = repairs.iter().take_while(|repair| repair.chance >= least).take(MOST_OFFERED);
    likely.filter(|repair| reread::agrees(checker, &repair.draft)).collect()
}
