//! The words of a report: one place, both sides of its conflict, and one piece of advice.

mod advice;
pub mod direct;
mod double_colon;
mod fields;
mod hints;
mod holes;
pub mod keywords;
mod mismatch;
mod misread;
mod names;
mod numbers;
mod origins;
pub mod signature;
mod situation;
mod types;

use super::investigation::Investigation;
use super::repair::change::Kind;
use super::search::conflict::{Conflict, Inquiry};
use super::search::cuts::Cut;
use super::search::probe::Probe;
use super::search::recheck::Rechecker;
use super::search::roles::Role;
use super::search::suspects::Suspect;
use crate::diagnostic::Diagnostic;
use crate::syntax::groups::is_declared;
use crate::syntax::walk::Part;
use crate::types::infer::Failure;

/// How many places after the blamed one a diagnostic lists.
const RUNNERS_UP: usize = 2;

/// The report on the first suspect of an investigation. `also` has the parts that would have to
/// change as well as that one. There is no report only if checking has been stopped.
pub fn report(checker: &mut Rechecker, found: &Investigation, also: &[Part]) -> Option<Diagnostic> {
    let (conflict, probe) = conflict_to_describe(checker, found, also)?;
    let origins = origins::trace(checker, &probe, &conflict, found, also);
    let offer = found.offer();
    let mut report = mismatch::report(checker, &conflict, &origins, offer.best().is_some());
    let others = found.suspects.iter().filter(|suspect| suspect.part != conflict.blamed);
    report.suspects = others.take(RUNNERS_UP).map(|it| checker.tree().span(it.part)).collect();

    if let Some(report) = double_colon::in_expression(checker, &conflict, &report) {
        return Some(report);
    }
    // A misunderstanding is not mended by whatever small change happens to check.
    if let Some(hint) = hints::misunderstanding(checker, &conflict, &found.suspects) {
        return Some(report.advise(hint));
    }
    // What is missing is worth saying even if the gate refuses each guess at its value.
    let missing = || advice::missing_argument(&found.repairs);
    let advice = match offer.best() {
        Some(best) if best.draft.changes[0].kind == Kind::AddArgument => missing(),
        Some(_) => None,
        None => hints::guess(checker, &conflict, origins.cause, &found.suspects).or_else(missing),
    };
    let report = advice::with_fixes(checker, report.maybe_advise(advice), &offer);
    Some(signature::mention(checker.tree(), report, found))
}

/// The report on a failure whose cause has not been looked for.
pub fn report_failure(checker: &mut Rechecker, failure: &Failure) -> Diagnostic {
    let conflict = Conflict::of(checker.program.env, checker.program.tree, failure);
    let report = mismatch::report(checker, &conflict, &Default::default(), false);
    report.maybe_advise(hints::guess(checker, &conflict, None, &[]))
}

/// The conflict at the first suspect, with a probe that knows where its types came from.
/// If the suspect has none, it is the conflict where inference failed.
fn conflict_to_describe(
    checker: &mut Rechecker,
    found: &Investigation,
    also: &[Part],
) -> Option<(Conflict, Probe)> {
    let Suspect { part, least_cut, conflict, .. } = found.suspects[0];
    let inquiry = Inquiry { part, least_cut, failures: found.baseline.count, traces: true };
    // Under a signature, a function whose arguments fit is wrong only in what it gives. That is
    // plainer said of the call, since it is the call that the signature contradicts.
    let is_callee = matches!(checker.parents.role(part), Role::Function(_))
        && conflict.is_some_and(|it| it.place == part && it.surplus_arrows >= 0)
        && is_declared(checker.tree(), checker.parents.top_of(part));
    let call = checker.parents.of(part).filter(|_| is_callee);
    let of_call = call.map(|call| Inquiry { part: call, least_cut: Cut::Result, ..inquiry });

    let mut inquiries = of_call.into_iter().chain([inquiry]);
    checker.without(also, |checker| inquiries.find_map(|it| it.run(checker))).or_else(|| {
        let mut probe = Probe::default().tracing(true);
        let failure = *checker.run(None, &mut probe).first()?;
        Some((Conflict::of(checker.program.env, checker.program.tree, &failure), probe))
    })
}
