//! From a failed check to the likeliest slip, and to words about it. Nothing here runs on a well-typed program.
//!
//! Algorithm W fails where it happens to notice. A *suspect* is a part whose removal removes the failure
//! (`suspects.rs`, by experiments in `recheck.rs`). Suspects are ranked by a linear score of named features
//! (`features.rs`, `score.rs`), and the best is described (`mismatch.rs`), with a repair if one checks (`repair.rs`).

mod repair;
mod search;
mod wording;

use rustc_hash::FxHashMap;
use search::conflict::Conflict;
use search::recheck::Rechecker;
pub use search::recheck::{Budget, Input};
use search::suspects::{self, Suspect};
pub use wording::scala::definitions as other_languages;
use wording::{fields, hints, holes, mismatch, names, origins, signature};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::types::infer::{Failure, Problem};

/// How many places after the blamed one a diagnostic lists.
const RUNNERS_UP: usize = 2;

/// The diagnostics for a group of bindings that had problems, in the order of the places where they were noticed.
pub fn diagnose(mut input: Input, mut problems: Vec<Problem>) -> Vec<Diagnostic> {
    let mut reports: Vec<(Span, Diagnostic)> = Vec::new();
    let mut unbound: FxHashMap<&str, usize> = FxHashMap::default();
    let mut failures = Vec::new();
    let source = input.tree.source.clone();
    let unknown_name = |problem: &Problem| if let Problem::Unbound(place) = *problem { Some(place) } else { None };
    let is_broken = |place| input.tree.broken.contains(names::name_at(input.tree, place));
    problems.retain(|problem| !unknown_name(problem).is_some_and(is_broken));
    // In a line of another language, every other complaint would only follow from that.
    let foreign = problems.iter().filter_map(unknown_name).filter_map(|place| names::foreign_line(input.tree, place));
    if let Some((report, meant)) = foreign.min_by_key(|(report, _)| report.span) {
        input.tree.broken.extend(meant);
        return vec![report];
    }
    if let Some(report) = fields::outvoted_declaration(&mut input) {
        return vec![report];
    }
    for problem in problems {
        let report = match problem {
            Problem::Failure(failure) => {
                failures.push(failure);
                continue;
            }
            Problem::Plain(report) => report,
            Problem::Fields(pattern, declared) => fields::report(&mut input, pattern, declared),
            Problem::Hole(hole, needed) => holes::report(&mut input, hole, needed),
            Problem::Unbound(place) => {
                let span = names::span_of_name(input.tree, place);
                let first = *unbound.entry(source.slice(span)).or_insert(reports.len());
                if let Some((_, report)) = reports.get_mut(first) {
                    report.labels.extend((report.labels.len() < 3).then(|| (span, "and again here".into())));
                    continue;
                }
                names::report(&mut input, place)
            }
        };
        reports.push((report.span, report));
    }
    if !failures.is_empty() {
        reports.extend(blame(input, failures));
    }
    reports.sort_by_key(|(noticed_at, _)| noticed_at.start);
    reports.into_iter().map(|(_, report)| report).collect()
}

/// One report for each independent slip. Each is cut out of the tree once reported, and the rest checked again.
fn blame(input: Input, mut failures: Vec<Failure>) -> Vec<(Span, Diagnostic)> {
    let mut checker = Rechecker::new(input);
    let mut reports = Vec::new();
    while let Some(first) = failures.first().filter(|_| checker.can_experiment()) {
        let noticed_at = checker.tree().span(first.equation.place);
        let ranked = suspects::rank(&mut checker);
        // Cutting out a whole `case` or `if` mends anything, so it says nothing for the signature.
        let has_cure = ranked.iter().flatten().any(|suspect| {
            suspect.failures_left == 0 && (suspect.repair.is_some() || !suspect.has_branches(checker.tree()))
        });
        if reports.is_empty()
            && (ranked.is_some() || !checker.is_spent())
            && let Some(report) = signature::blame(&mut checker, has_cure)
        {
            return vec![(noticed_at, report)];
        }
        let Some(ranked) = ranked else {
            failures = checker.run(None, &mut ());
            break;
        };
        let repaired = repair::best_near(&ranked, &checker.parents);
        reports.push((noticed_at, describe(&mut checker, &ranked, repaired)));
        // Whatever else the repair would mend is part of the same slip.
        let slip = repaired.filter(|repaired| repaired.failures_left < ranked[0].failures_left).unwrap_or(&ranked[0]);
        checker.cut_for_good(slip);
        failures = if slip.failures_left == 0 { Vec::new() } else { checker.run(None, &mut ()) };
    }
    // Out of budget: what is left is reported where inference failed.
    for failure in failures {
        let conflict = Conflict::of(checker.input.env, checker.input.tree, &failure);
        let report =
            mismatch::report(checker.input.tree, checker.input.env, &checker.parents, &conflict, checker.input.unicode);
        reports.push((report.span, report.maybe_advise(hints::about_rigid(&conflict, checker.input.env))));
    }
    reports
}

fn describe(checker: &mut Rechecker, ranked: &[Suspect], repaired: Option<&Suspect>) -> Diagnostic {
    let blamed = &ranked[0];
    let span = checker.tree().span(blamed.part);
    let (conflict, notes) = origins::conflict_at(checker, blamed.part);
    let mut report =
        mismatch::report(checker.input.tree, checker.input.env, &checker.parents, &conflict, checker.input.unicode);
    report.span = span;
    if conflict.place != blamed.part && checker.parents.of(conflict.place) != Some(blamed.part) {
        let keyword = checker
            .tree()
            .source
            .slice(span)
            .split(' ')
            .next()
            .filter(|word| ["let", "letrec", "case", "if"].contains(word));
        report =
            report.here(keyword.map_or("the slip is most likely here".into(), |word| {
                format!("the slip is most likely in this `{word}`")
            }));
    }
    report = notes.into_iter().fold(report, |report, (span, note)| report.label(span, note));
    let hint = hints::about_rigid(&conflict, checker.input.env)
        .or_else(|| hints::about_uses(checker.tree(), &checker.parents, ranked));
    let cons_hint = hints::double_colon(checker.tree(), &checker.parents, &conflict);
    let (tree, env) = (checker.tree(), &*checker.input.env);
    let guess = hints::about_wrapping(tree, &conflict, env)
        .or_else(|| hints::about_numbers(tree, &checker.parents, &conflict, env));
    let guess = hints::about_unapplied(tree, &conflict, env).or(guess.map(String::from));
    let hint = hint.or(guess.filter(|_| repaired.is_none()));
    let repair = repaired.and_then(|suspect| suspect.repair.as_ref()).map(|repair| repair.advice.clone());
    report.suspects = ranked[1..].iter().take(RUNNERS_UP).map(|suspect| checker.tree().span(suspect.part)).collect();
    match cons_hint {
        Some(cons_hint) => Diagnostic { help: Some(cons_hint), ..report },
        None => {
            let reason = report.help.take();
            report.maybe_advise(repair).maybe_advise(reason).maybe_advise(hint)
        }
    }
}

/// The place and features of each suspect of the first failure, for fitting the score.
pub fn evidence(input: Input) -> Vec<(Span, Vec<String>)> {
    let mut checker = Rechecker::new(input);
    let ranked = checker.can_experiment().then(|| suspects::rank(&mut checker)).flatten().unwrap_or_default();
    ranked.into_iter().map(|suspect| (checker.tree().span(suspect.part), suspect.features)).collect()
}
