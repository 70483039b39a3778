//! From a failed check to the likeliest slip, a fix for it, and words about it. Nothing here runs on a well-typed program.
//!
//! Algorithm W fails where it happens to notice. A clash of types passes once through three stages:
//! `search` finds and ranks the *suspects*, the parts whose removal removes the failure; `repair` finds the small
//! changes to them that check; and `wording` tells the story of the one that is blamed.

pub mod evidence;
mod model;
mod realign;
mod repair;
mod search;
mod wording;

pub use model::{FITTED, Model, Models};
pub use realign::realigned;
pub use search::recheck::{Budget, Input};
pub use wording::keywords::definitions as other_languages;

use repair::Repair;
use rustc_hash::FxHashMap;
use search::cuts::Cut;
use search::recheck::Rechecker;
use search::suspects::Suspect;
use wording::{Verdict, fields, holes, lines, names, signature};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::types::infer::{Failure, Problem, Reason};

/// How much a likely repair adds to the chance of a part that it finds fault with.
const WEIGHT_OF_REPAIR: f32 = 0.5;

/// The share of the best chance that a suspect needs in order to win by explaining more.
const NEARLY: f32 = 0.5;

/// How many unbound names are looked at for signs that the code round them was misread.
const MOST_NAMES: usize = 20;

/// The diagnostics for a group of bindings that had problems, in the order of the places where they were noticed.
pub fn diagnose(mut input: Input, mut problems: Vec<Problem>, models: &Models) -> Vec<Diagnostic> {
    let unknown_name =
        |problem: &Problem| if let Problem::Unbound(place) = *problem { Some(place) } else { None };
    let is_broken = |place| input.scope.is_broken(input.tree, names::name_at(input.tree, place));
    problems.retain(|problem| !unknown_name(problem).is_some_and(is_broken));
    let misread = problems
        .iter()
        .filter_map(unknown_name)
        .take(MOST_NAMES)
        .filter_map(|it| lines::with_unbound(&input, it));
    if let Some((report, meant)) = misread.min_by_key(|(report, _)| report.span) {
        input.tree.broken.extend(meant);
        return vec![report];
    }
    let (tree, members) = (&*input.tree, &input.groups[input.failed].members);
    let mut binders = members.iter().flat_map(|&member| tree.bindings[member].binders());
    // The clauses that are left of a broken definition need not be the right ones.
    let is_whole = !binders.any(|&binder| tree.broken.contains(&tree.binders[binder].name));
    let indented =
        members.iter().find_map(|&member| lines::under_signature(tree, &tree.bindings[member]));
    if let Some(report) = indented.or_else(|| fields::outvoted_declaration(&mut input)) {
        return vec![report];
    }
    // Nor need the parameters fit a signature that could not be read.
    let is_misdeclared =
        problems.iter().any(|it| matches!(it, Problem::Plain(error) if error.code == Code::Arity));
    problems.retain(|problem| match problem {
        Problem::Failure(failure) => {
            is_whole && !(is_misdeclared && matches!(failure.equation.reason, Reason::Shape(_)))
        }
        Problem::Fields(..) => is_whole,
        _ => true,
    });
    let (mut reports, failures) = report_directly(&mut input, problems);
    if !failures.is_empty() {
        reports.extend(blame(Rechecker::new(input), failures, models));
    }
    reports.sort_by_key(|(noticed_at, _)| noticed_at.start);
    reports.into_iter().map(|(_, report)| report).collect()
}

/// Reports the problems whose place is plain, and returns the clashes of types beside them.
fn report_directly(
    input: &mut Input,
    problems: Vec<Problem>,
) -> (Vec<(Span, Diagnostic)>, Vec<Failure>) {
    let (mut reports, mut failures) = (Vec::<(Span, Diagnostic)>::new(), Vec::new());
    let mut unbound: FxHashMap<&str, usize> = FxHashMap::default();
    let source = input.tree.source.clone();
    for problem in problems {
        let report = match problem {
            Problem::Failure(failure) => {
                failures.push(failure);
                continue;
            }
            Problem::Plain(report) if report.code == Code::Unbound => {
                let first = *unbound.entry(source.slice(report.span)).or_insert(reports.len());
                if let Some((_, earlier)) = reports.get_mut(first) {
                    names::add_mention(earlier, report);
                    continue;
                }
                report
            }
            Problem::Plain(report) => report,
            Problem::Fields(pattern, declared) => fields::report(input, pattern, declared),
            Problem::Hole(hole, needed) => holes::report(input, hole, needed),
            Problem::Unbound(place) => {
                let span = names::span_of_name(input.tree, place);
                let first = *unbound.entry(source.slice(span)).or_insert(reports.len());
                if let Some((_, report)) = reports.get_mut(first) {
                    names::add_use(input, report, span);
                    continue;
                }
                names::report(input, place)
            }
        };
        reports.push((report.span, report));
    }
    (reports, failures)
}

/// One report for each independent slip. Each is cut out of the tree once reported, and the rest checked again.
fn blame(
    mut checker: Rechecker,
    mut failures: Vec<Failure>,
    models: &Models,
) -> Vec<(Span, Diagnostic)> {
    let mut reports = Vec::new();
    while let Some(first) = failures.first().filter(|_| checker.can_experiment()) {
        let noticed_at = checker.tree().span(first.equation.place);
        let Some((baseline, mut suspects)) = search::rank(&mut checker, &models.places) else {
            let may_be_signature = reports.is_empty() && !checker.is_spent();
            if may_be_signature && let Some(report) = signature::blame(&mut checker, false) {
                return vec![(noticed_at, report)];
            }
            failures = checker.failures();
            break;
        };
        let repairs = repair::find(&mut checker, &baseline, &suspects, &models.repairs);
        let offered = repair::offered(&mut checker, &repairs);
        // Cutting out a whole `case` or `if` mends anything, so it says nothing for the signature.
        let has_cure = offered.iter().any(|repair| repair.failures_left == 0)
            || suspects
                .iter()
                .any(|suspect| suspect.failures_left == 0 && !suspect.has_branches(checker.tree()));
        if reports.is_empty()
            && let Some(report) = signature::blame(&mut checker, has_cure)
        {
            return vec![(noticed_at, report)];
        }
        weigh(&checker, &mut suspects, &repairs, offered.first().copied());
        let also = search::also_at_fault(&mut checker, &baseline, &suspects[0]);
        let verdict =
            Verdict { baseline: &baseline, suspects: &suspects, also: &also, repairs: &offered };
        let Some(report) = wording::report(&mut checker, &verdict) else { return reports };
        let may_be_signature =
            reports.is_empty() && report.code == Code::TooGeneral && report.fixes.is_empty();
        reports.push((
            noticed_at,
            if may_be_signature { signature::offer(&mut checker, report) } else { report },
        ));
        also.into_iter().for_each(|part| checker.cut_for_good(part, Cut::Whole));
        failures = cut_out(&mut checker, &suspects[0], offered.first().copied());
    }
    // Out of budget: what is left is reported where inference failed.
    let unexplained = failures.iter().map(|failure| wording::report_failure(&mut checker, failure));
    reports.extend(unexplained.map(|report| (report.span, report)));
    reports
}

/// Ranks the suspects again in the light of the repairs. The one to blame comes first: it has a conflict
/// to tell of, and is what the best fix is about.
fn weigh(checker: &Rechecker, suspects: &mut [Suspect], repairs: &[Repair], best: Option<&Repair>) {
    for suspect in suspects.iter_mut() {
        let likeliest = repairs.iter().find(|repair| repair.draft.faults.contains(&suspect.part));
        suspect.chance += likeliest.map_or(0.0, |repair| WEIGHT_OF_REPAIR * repair.chance);
    }
    suspects.sort_by(|ours, theirs| theirs.chance.total_cmp(&ours.chance));
    let site = best
        .and_then(|repair| repair.draft.sites(checker).next())
        .map(|site| checker.tree().span(site));
    let is_fixed = |suspect: &Suspect| {
        best.is_some_and(|repair| repair.draft.faults.contains(&suspect.part))
            || site.is_some_and(|site| site.contains(checker.tree().span(suspect.part)))
    };
    let doubts = |it: &Suspect| {
        (it.conflict.is_none(), !is_fixed(it), best.is_some() && !it.beside.is_empty())
    };
    let blamed = (0..suspects.len()).min_by_key(|&at| doubts(&suspects[at]));
    suspects[..=blamed.unwrap_or(0)].rotate_right(1);
    // One slip that explains several failures is a better story than a slip for each.
    let first = &suspects[0];
    let explains_more = |it: &Suspect| {
        let is_plain = it.conflict.is_some_and(|conflict| conflict.place == it.part);
        is_plain
            && first.beside.is_empty()
            && it.failures_left < first.failures_left
            && it.chance > first.chance * NEARLY
    };
    let better = suspects.iter().position(explains_more).filter(|_| best.is_none());
    suspects[..=better.unwrap_or(0)].rotate_right(1);
}

/// Takes a reported slip out of the tree, with whatever else its fix would mend, and returns the failures left.
fn cut_out(checker: &mut Rechecker, blamed: &Suspect, fix: Option<&Repair>) -> Vec<Failure> {
    let wider = fix.filter(|fix| fix.failures_left < blamed.failures_left);
    // What is wrong with one bound of a range is wrong with the others.
    let range = checker.parents.range_at(checker.tree(), blamed.part);
    let site = wider.and_then(|fix| fix.draft.sites(checker).next());
    match site.or(range) {
        Some(site) => checker.cut_for_good(site, Cut::Whole),
        None => checker.cut_for_good(blamed.part, blamed.least_cut),
    }
    match wider.map_or(blamed.failures_left, |fix| fix.failures_left) {
        0 => Vec::new(),
        _ => checker.failures(),
    }
}
