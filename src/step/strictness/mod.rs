//! Telling the user when a run failed only because MinHS is strict.
//!
//! The program is run again lazily, as Haskell would run it (`rules`). If that avoids the failure,
//! `search` finds what was evaluated too early, and `advice` says how to rewrite it. If the lazy
//! run fails too, strictness is not the cause and is not mentioned.

mod advice;
mod context;
mod data;
mod heap;
mod rules;
mod run;
mod search;

use advice::Explanation;
use heap::SourceExpr;
use run::{LazyRun, is_same_source};
pub use search::Symptom;
use search::{Certainty, Culprit, ValueForm};

use super::reducer::{Purpose, Reducer, Surroundings};
use super::sources::Sources;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::types::environment::GlobalId;

/// The report of a failure to evaluate `global`, with advice about strictness if that is the cause.
/// `bindings` has the right-hand sides that were being computed, innermost first.
pub fn blame_strictness(
    outer: Surroundings,
    global: GlobalId,
    symptom: Symptom,
    failure: &Diagnostic,
    bindings: &[(Source, Span)],
) -> Diagnostic {
    let sources = outer.sources;
    let mut report = failure.clone();
    let mut run = LazyRun::new(Reducer::new(outer, Purpose::Steps), failure);
    let Some(certainty) = run.avoids_failure(global, symptom) else { return report };
    if certainty == Certainty::Sure {
        // The usual advice, such as to look for a base case, would mislead.
        report.help = None;
    }

    // If the lazy run was too short to get near the failure, the text may still suggest a culprit.
    let culprit = match run.culprit(symptom, &failure.message) {
        None if certainty == Certainty::Guess => {
            bindings.iter().find_map(|(source, span)| doubtful_binding(source, *span, sources))
        }
        found => found,
    };
    let Some(culprit) = culprit else {
        let rule =
            "MinHS is strict, so it evaluates arguments and bindings even if nothing needs them";
        return match (certainty, symptom) {
            (Certainty::Sure, _) => {
                report.advise(format!("{rule}; Haskell is lazy, and would not have failed here"))
            }
            (Certainty::Guess, Symptom::Error) => report,
            (Certainty::Guess, _) => report.advise(format!("or perhaps the cause is that {rule}")),
        };
    };

    let Explanation { label, rule, contrast, rewrite } =
        advice::explain(&culprit, symptom, sources);
    if let Some((span, label)) = label
        && is_same_source(&culprit.place.unit.tree.source, &failure.source)
    {
        report = report.label(span, label);
    }
    match certainty {
        Certainty::Sure => report
            .advise(format!("MinHS is strict, so {rule}; Haskell is lazy, and {contrast}"))
            .advise(rewrite),
        Certainty::Guess => report
            .advise(format!("perhaps the cause is that MinHS is strict, so {rule}"))
            .advise(format!("if so, {rewrite}")),
    }
}

/// The right-hand side at a place as a culprit, if some way through its block does not need it.
fn doubtful_binding<'a>(source: &Source, span: Span, sources: &'a Sources) -> Option<Culprit<'a>> {
    let mut units = sources.units().filter(|unit| is_same_source(&unit.tree.source, source));
    units.find_map(|unit| {
        let tree = &unit.tree;
        let bodies = tree.bindings.iter().map(|(_, binding)| binding.clauses[0].body);
        let mut bodies = bodies.filter(|&body| tree.exprs[body].span == span);
        let expr = bodies.find(|&body| context::is_not_always_needed(tree, body))?;
        Some(Culprit { place: SourceExpr { unit, expr }, is_whole: true, form: ValueForm::Other })
    })
}
