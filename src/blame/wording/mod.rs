//! What to say of a slip: one place, both sides of its conflict, and one piece of advice.

mod advice;
pub mod fields;
mod foreign;
mod hints;
pub mod holes;
pub mod keywords;
pub mod lines;
mod mismatch;
pub mod names;
mod numbers;
mod origins;
pub mod signature;
mod situation;
mod types;

use super::repair::Repair;
use super::search::conflict::{Conflict, Inquiry};
use super::search::probe::Probe;
use super::search::recheck::Rechecker;
use super::search::suspects::{Baseline, Suspect};
use crate::diagnostic::Diagnostic;
use crate::syntax::walk::Part;
use crate::types::infer::Failure;

/// How many places after the blamed one a diagnostic lists.
const RUNNERS_UP: usize = 2;

/// What has been found out about one failure.
pub struct Verdict<'a> {
    /// The failure.
    pub baseline: &'a Baseline,
    /// Its suspects, the one to blame first.
    pub suspects: &'a [Suspect],
    /// The parts that would have to change as well as that one.
    pub also: &'a [Part],
    /// The repairs to offer, best first.
    pub repairs: &'a [&'a Repair],
}

/// The report on a slip. There is none only if checking has been stopped.
pub fn report(checker: &mut Rechecker, verdict: &Verdict) -> Option<Diagnostic> {
    let Suspect { part, least_cut, .. } = verdict.suspects[0];
    let inquiry = Inquiry { part, least_cut, failures: verdict.baseline.count, traces: true };
    let (conflict, probe) =
        checker.without(verdict.also, |checker| inquiry.run(checker)).or_else(|| {
            let mut probe = Probe::default().tracing(true);
            let failure = *checker.run(None, &mut probe).first()?;
            Some((Conflict::of(checker.input.env, checker.input.tree, &failure), probe))
        })?;
    let origins = origins::trace(checker, &probe, &conflict, verdict);
    let mut report = mismatch::report(checker, &conflict, &origins, !verdict.repairs.is_empty());
    let others = verdict.suspects.iter().filter(|suspect| suspect.part != conflict.blamed);
    report.suspects =
        others.take(RUNNERS_UP).map(|suspect| checker.tree().span(suspect.part)).collect();

    if let Some((advice, edit)) = hints::double_colon(checker.tree(), &checker.parents, &conflict) {
        return Some(names::with_fix(
            checker.tree(),
            report.advise(advice),
            "write `:` for `::`",
            vec![edit],
        ));
    }
    // A misunderstanding is not mended by whatever small change happens to check.
    if let Some(hint) = hints::misunderstanding(checker, &conflict, verdict.suspects) {
        return Some(report.advise(hint));
    }
    Some(match verdict.repairs {
        [] => {
            report.maybe_advise(hints::guess(checker, &conflict, origins.cause, verdict.suspects))
        }
        repairs => advice::offer(checker, report, repairs),
    })
}

/// The report on a failure whose slip has not been looked for.
pub fn report_failure(checker: &mut Rechecker, failure: &Failure) -> Diagnostic {
    let conflict = Conflict::of(checker.input.env, checker.input.tree, failure);
    mismatch::report(checker, &conflict, &Default::default(), false).maybe_advise(hints::guess(
        checker,
        &conflict,
        None,
        &[],
    ))
}
