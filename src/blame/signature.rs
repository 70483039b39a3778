//! A signature can be the slip too: when the definition under it is sound, and disagrees with it throughout.

use super::conflict::Conflict;
use super::lab::Lab;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::{BindingId, Target, standalone};
use crate::types::infer::{Failure, Reason};
use crate::types::print::TypePrinter;

/// Type names as other languages spell them, which MinHS reads as variables.
const LOWER_CASE_TYPES: [(&str, &str); 5] =
    [("int", "Int"), ("bool", "Bool"), ("char", "Char"), ("string", "String"), ("unit", "()")];

/// The report on a signature round the first failure, if that is the likeliest slip. It is then left out of the tree.
/// `has_other_cure` says that changing one expression would mend everything instead.
pub fn blame(lab: &mut Lab, has_other_cure: bool) -> Option<Diagnostic> {
    let place = lab.run(None, &mut ()).first()?.equation.place;
    let is_signed = |binding: &BindingId| matches!(lab.tree().bindings[*binding].target, Target::Name(binder) if lab.tree().binders[binder].signature.is_some());
    let around: Vec<BindingId> =
        lab.parents.enclosing_bindings(place).chain([lab.parents.top_of(place)]).filter(is_signed).collect();
    // The nearest, or else the outermost: more would cost a run each.
    let (&nearest, &outermost) = around.first().zip(around.last())?;
    blame_one(lab, nearest, has_other_cure)
        .or_else(|| (outermost != nearest).then(|| blame_one(lab, outermost, has_other_cure))?)
}

fn blame_one(lab: &mut Lab, binding: BindingId, has_other_cure: bool) -> Option<Diagnostic> {
    let Target::Name(binder) = lab.tree().bindings[binding].target else { return None };
    let written = lab.tree().binders[binder].signature?;
    let first: Failure = *lab.run(None, &mut ()).first()?;
    let rigid = Conflict::of(lab.case.env, lab.tree(), &first).rigid(lab.case.env);
    let store = &lab.case.env.store;
    let variable = rigid.and_then(|rigid| store.name(store.resolve(rigid)));
    let misspelt = LOWER_CASE_TYPES.into_iter().find(|(lower, _)| variable.is_some_and(|name| name == lower));
    if has_other_cure && misspelt.is_none() && first.equation.reason != Reason::Shape(binding) {
        return None;
    }

    lab.case.tree.binders[binder].signature = None;
    if !lab.run(None, &mut ()).is_empty() {
        lab.case.tree.binders[binder].signature = Some(written);
        return None;
    }
    let (tree, name) = (lab.tree(), standalone(&lab.tree().binders[binder].name));
    let inferred = TypePrinter::new(lab.case.unicode).within(200).scheme(lab.case.env, lab.case.context.get(binder));
    let (code, verdict) =
        if rigid.is_some() { (Code::TooGeneral, "is too general for") } else { (Code::Mismatch, "does not fit") };
    let (span, noticed_at) = (tree.types[written].span, tree.span(first.equation.place));
    let report = Diagnostic::new(
        code,
        &tree.source,
        span,
        format!("the signature of {} {verdict} its definition", quote(&name)),
    );
    let mut report = report
        .here(format!("this says {}", quote(tree.source.slice(span))))
        .label(tree.binders[binder].span, format!("this is defined as `{inferred}`"));
    report.suspects.push(noticed_at);
    Some(report.advise(match misspelt {
        Some((lower, upper)) => {
            format!("a small letter starts a type variable, so `{lower}` stands for every type; write `{upper}`")
        }
        None => format!("without the signature the definition checks, as `{name} :: {inferred}`"),
    }))
}
