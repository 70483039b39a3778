//! From the problems that inference found to reports. None of this runs on a well-typed program.
//!
//! A name that is not in scope is reported where it stands. A clash of types is harder, because
//! Algorithm W fails where it happens to notice, which is often not where the mistake is. So:
//!
//! 1. `signatures` asks whether a signature is wrong, rather than the code;
//! 2. `search` finds and ranks the *suspects*, the parts whose removal removes the failure;
//! 3. `repair` finds the small changes to them that check;
//! 4. `investigation` weighs all three, and chooses what to blame;
//! 5. `wording` writes the report.
//!
//! Steps 1 to 3 are experiments, which `trial` runs: change the tree, check again, and undo it.
//! The report's fixes then go through the interpreter's gate, as all fixes do.

pub mod comparisons;
pub mod evidence;
mod investigation;
mod model;
mod models;
mod realign;
mod repair;
mod search;
mod signatures;
pub mod trial;
mod wording;

pub use model::Model;
pub use models::{FITTED, Models};
pub use realign::realigned;
pub use wording::direct::is_partly_unread;
pub use wording::keywords::definitions as other_languages;

use investigation::Investigation;
use search::cuts::Cut;
use search::recheck::Rechecker;
use signatures::Dispute;
use trial::{Inferred, Program};
use wording::{direct, signature};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::groups::is_declared;
use crate::types::infer::{Failure, Problem};

/// A top-level group of definitions that did not check.
pub struct FailedGroup {
    /// Its index among the groups.
    pub index: usize,
    /// What inference found wrong with it.
    pub problems: Vec<Problem>,
}

impl FailedGroup {
    /// The clashes of types among its problems.
    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.problems.iter().filter_map(|problem| match problem {
            Problem::Failure(failure) => Some(failure),
            _ => None,
        })
    }
}

/// The reports for each failed group.
pub fn diagnose(
    inferred: Inferred,
    failed: Vec<FailedGroup>,
    models: &Models,
) -> Vec<Vec<Diagnostic>> {
    let mut checker = Rechecker::new(Program::new(inferred));
    // A wrong signature makes its callers fail too, wherever they stand, so those come first.
    let outvoted: Vec<_> = failed.iter().map(|it| outvoted_signature(&mut checker, it)).collect();
    let reports = |(group, outvoted)| match outvoted {
        Some(report) => vec![report],
        None => diagnose_group(&mut checker, group, models),
    };
    failed.into_iter().zip(outvoted).map(reports).collect()
}

/// The report on a definition's signature, if its body and its callers agree against it.
fn outvoted_signature(checker: &mut Rechecker, group: &FailedGroup) -> Option<Diagnostic> {
    let Program { tree, groups, .. } = &checker.program;
    let members = &groups[group.index].members;
    let has_only_clashes = group.failures().count() == group.problems.len();
    if !is_declared(tree, members[0]) || !has_only_clashes || is_partly_unread(tree, members) {
        return None;
    }
    checker.turn_to(group.index);
    if !checker.can_experiment() {
        return None;
    }
    let dispute = signatures::dispute(checker).filter(|it| it.is_outvoted() && !it.body_agrees)?;
    let is_own = checker.failed_group().members.contains(&dispute.binding);
    is_own.then(|| blame_signature(checker, &dispute, 1.0))
}

/// The reports for one group, in the order of the places where inference noticed them.
fn diagnose_group(checker: &mut Rechecker, group: FailedGroup, models: &Models) -> Vec<Diagnostic> {
    let (reports, failures) = direct::reports(&mut checker.program, group.index, group.problems);
    let mut reports: Vec<_> = reports.into_iter().map(|report| (report.span, report)).collect();
    if !failures.is_empty() {
        checker.turn_to(group.index);
        reports.extend(blame_clashes(checker, failures, models));
    }
    reports.sort_by_key(|(noticed_at, _)| noticed_at.start);
    reports.into_iter().map(|(_, report)| report).collect()
}

/// One report for each independent mistake behind some failures, with the place where it was
/// noticed. Once a mistake is reported it is cut out of the tree, and the rest is checked again.
fn blame_clashes(
    checker: &mut Rechecker,
    mut failures: Vec<Failure>,
    models: &Models,
) -> Vec<(Span, Diagnostic)> {
    let mut reports = Vec::new();
    while !failures.is_empty() && checker.can_experiment() {
        let Some(found) = Investigation::of(checker, models, reports.is_empty()) else {
            failures = checker.failures();
            break;
        };
        let noticed_at = checker.tree().span(found.baseline.first.equation.place);

        if let Some(dispute) = found.signature_to_blame() {
            reports.push((noticed_at, blame_signature(checker, dispute, found.signature_chance)));
            let is_own = checker.failed_group().members.contains(&dispute.binding);
            failures = if is_own { Vec::new() } else { checker.failures() };
            continue;
        }
        // It takes a nested `data` type for a function to need to call itself at another type.
        if reports.is_empty()
            && (found.offer().best().is_none() || !checker.tree().data.is_empty())
            && let Some((binder, type_)) = signatures::lacking(checker)
        {
            return vec![(noticed_at, signature::lacking(checker, &found, binder, &type_))];
        }
        let Some(blamed) = found.suspects.first() else {
            failures = checker.failures();
            break;
        };

        let also = search::also_at_fault(checker, &found.baseline, blamed);
        // There is no report only if the user has stopped the check.
        let Some(report) = wording::report(checker, &found, &also) else { return reports };
        reports.push((noticed_at, report));
        for part in also {
            checker.cut_for_good(part, Cut::Whole);
        }
        failures = cut_out(checker, &found);
    }
    // What could not be investigated is reported where inference failed.
    for failure in &failures {
        let report = wording::report_failure(checker, failure);
        reports.push((report.span, report));
    }
    reports
}

/// Reports a signature, and sees to it that nothing else fails because of it.
fn blame_signature(checker: &mut Rechecker, dispute: &Dispute, chance: f32) -> Diagnostic {
    let report = signature::blame(checker.tree(), dispute, chance);
    if checker.tree().top.contains(&dispute.binding) {
        checker.program.forget(dispute.binder);
    } else {
        checker.program.tree.binders[dispute.binder].signature = None;
    }
    report
}

/// Takes a reported mistake out of the tree, with whatever else its repair would mend.
/// Returns the failures that are left.
fn cut_out(checker: &mut Rechecker, found: &Investigation) -> Vec<Failure> {
    let blamed = &found.suspects[0];
    let wider = found.leading_repair().filter(|it| it.failures_left < blamed.failures_left);
    let site = wider.and_then(|repair| repair.draft.sites(checker).next());
    // What is wrong with one bound of a range is wrong with the others.
    let range = checker.parents.range_at(checker.tree(), blamed.part);
    match site.or(range) {
        Some(whole) => checker.cut_for_good(whole, Cut::Whole),
        None => checker.cut_for_good(blamed.part, blamed.least_cut),
    }
    match wider.map_or(blamed.failures_left, |repair| repair.failures_left) {
        0 => Vec::new(),
        _ => checker.failures(),
    }
}
