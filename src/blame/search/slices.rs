//! A *slice* is the least of a program that still fails in the same place.
//!
//! In `f n = (not n, n && True, n + 1)`, both of the first two uses make `n` a `Bool`. Cutting out
//! either alone mends nothing, so neither is a suspect of the whole program. But each is a suspect
//! of a slice that leaves the other out.

use rustc_hash::FxHashSet;

use super::probe::Probe;
use super::recheck::Rechecker;
use super::suspects::{Baseline, Suspect, can_be_blamed, can_be_cut, examine, try_cut};
use crate::syntax::walk::Part;

/// The most slices that are made of one failure.
const MOST_SLICES: usize = 4;

/// A program with all that its first failure does not need cut away.
struct Slice {
    /// The outermost parts that are cut.
    cuts: Vec<Part>,
    /// The parts that stay.
    kept: Vec<Part>,
}

/// Adds the suspects of some slices, each of which lacks a part that an earlier one kept.
pub fn add_suspects(checker: &mut Rechecker, baseline: &Baseline, suspects: &mut Vec<Suspect>) {
    // A suspect of the whole program is in every slice, and so is whatever is round it.
    let mut essential = FxHashSet::default();
    for part in suspects.iter().map(|suspect| suspect.part) {
        for part in std::iter::once(part).chain(checker.parents.ancestors(part)) {
            if !essential.insert(part) {
                break;
            }
        }
    }
    let mut known = essential.clone();
    let mut without = Vec::new();
    for _ in 0..MOST_SLICES {
        let Some(Slice { cuts, kept }) = slice(checker, baseline, &without, &essential) else {
            return;
        };
        checker.without(&cuts, |checker| {
            let Some(sliced) = Baseline::of(checker) else { return };
            for &part in kept.iter().filter(|&&part| known.insert(part)) {
                if can_be_blamed(checker, part)
                    && let Some(suspect) = examine(checker, &sliced, part, sliced.count - 1)
                {
                    let slice_cuts = cuts.clone();
                    suspects.push(Suspect { failures_left: baseline.count, slice_cuts, ..suspect });
                }
            }
        });

        // The next slice must do without one of the innermost parts of this one.
        let is_leaf =
            |&part: &Part| checker.tree().children(part).iter().all(|child| !kept.contains(child));
        let leaves: Vec<Part> =
            kept.iter().copied().filter(|part| !essential.contains(part)).filter(is_leaf).collect();
        let is_spare = |&leaf: &Part| {
            !checker.is_spent() && still_fails(checker, baseline, &[&without[..], &[leaf]].concat())
        };
        let Some(spare) = leaves.into_iter().rev().find(is_spare) else { return };
        without.push(spare);
    }
}

/// The least parts that would have to change as well as a suspect, for the first failure to go.
pub fn also_at_fault(checker: &mut Rechecker, baseline: &Baseline, suspect: &Suspect) -> Vec<Part> {
    let mut pending = suspect.slice_cuts.clone();
    let mut needed = Vec::new();
    while let Some(part) = pending.pop() {
        let mut children = checker.tree().children(part);
        children.retain(|&child| can_be_cut(checker, child));
        let mut suffices = |instead: &[Part]| {
            let cuts = [&pending[..], &needed, instead].concat();
            checker
                .without(&cuts, |checker| {
                    try_cut(checker, baseline, suspect.part, suspect.least_cut)
                })
                .is_some()
        };
        if !suffices(&[]) {
            if !children.is_empty() && suffices(&children) {
                pending.extend(children)
            } else {
                needed.push(part)
            }
        }
    }
    needed
}

fn still_fails(checker: &mut Rechecker, baseline: &Baseline, cuts: &[Part]) -> bool {
    let failures = checker.without(cuts, |checker| checker.run(None, &mut Probe::default()));
    failures.iter().any(|failure| failure.equation.place == baseline.first.equation.place)
}

/// Cuts out `without`, and then every other part that the failure does not need, outermost first.
fn slice(
    checker: &mut Rechecker,
    baseline: &Baseline,
    without: &[Part],
    essential: &FxHashSet<Part>,
) -> Option<Slice> {
    let mut pending = checker.roots();
    let mut slice = Slice { cuts: without.to_vec(), kept: Vec::new() };
    while let Some(part) = pending.pop() {
        if checker.is_spent() {
            return None;
        }
        if without.contains(&part) || !can_be_cut(checker, part) {
            continue;
        }
        slice.cuts.push(part);
        if essential.contains(&part) || !still_fails(checker, baseline, &slice.cuts) {
            slice.cuts.pop();
            slice.kept.push(part);
            pending.extend(checker.tree().children(part));
        }
    }
    Some(slice)
}
