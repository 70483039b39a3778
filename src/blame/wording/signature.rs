//! A signature can be the slip too: when the definition under it is sound, and disagrees with it throughout.

use crate::blame::search::conflict::Conflict;
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::syntax::tree::{BinderId, BindingId, Target, TypeExpr, TypeExprId, standalone};
use crate::syntax::walk::Part;
use crate::types::infer::Reason;
use crate::types::print::TypePrinter;

/// Type names as other languages spell them, which MinHS reads as variables.
const LOWER_CASE_TYPES: [(&str, &str); 5] =
    [("int", "Int"), ("bool", "Bool"), ("char", "Char"), ("string", "String"), ("unit", "()")];

/// The report on a signature round the first failure, if that is the likeliest slip. It is then left out of the tree.
/// `has_other_cure` says that changing one expression would mend everything instead.
pub fn blame(checker: &mut Rechecker, has_other_cure: bool) -> Option<Diagnostic> {
    let first = *checker.failures().first()?;
    let rigid =
        Conflict::of(checker.input.env, checker.input.tree, &first).rigid(checker.input.env);
    let store = &checker.input.env.store;
    let variable = rigid.and_then(|rigid| store.name(store.resolve(rigid)));
    let misspelt =
        LOWER_CASE_TYPES.into_iter().find(|(lower, _)| variable.is_some_and(|name| name == lower));
    let is_suspect = |binding| {
        !has_other_cure || misspelt.is_some() || first.equation.reason == Reason::Shape(binding)
    };
    let (_, binder, written) = signatures_round(checker, first.equation.place)
        .into_iter()
        .find(|&(binding, binder, _)| is_suspect(binding) && drop_if_that_mends(checker, binder))?;

    let (tree, name) = (checker.tree(), standalone(&checker.tree().binders[binder].name));
    let inferred = TypePrinter::new(checker.input.unicode)
        .within(200)
        .scheme(checker.input.env, checker.input.context.get(binder));
    let (code, verdict) = if rigid.is_some() {
        (Code::TooGeneral, "is too general for")
    } else {
        (Code::Mismatch, "does not fit")
    };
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
    let report = report.advise(match misspelt {
        Some((lower, upper)) => {
            format!("a small letter starts a type variable, so `{lower}` stands for every type; write `{upper}`")
        }
        None => format!("without the signature the definition checks, as `{name} :: {inferred}`"),
    });
    Some(match as_signature(checker, binder, written) {
        Some(text) => report.fix(format!("write `{name} :: {text}`"), [Edit::replace(span, text)]),
        None => report,
    })
}

/// Adds the other way out of a report that a signature is too general: the type that the definition does have.
pub fn offer(checker: &mut Rechecker, report: Diagnostic) -> Diagnostic {
    let Some(first) = checker.failures().first().copied() else { return report };
    let around = signatures_round(checker, first.equation.place);
    let Some((_, binder, written)) =
        around.into_iter().find(|it| drop_if_that_mends(checker, it.1))
    else {
        return report;
    };
    let text = as_signature(checker, binder, written);
    checker.input.tree.binders[binder].signature = Some(written);
    let Some(text) = text else { return report };
    let signature = format!("`{} :: {text}`", standalone(&checker.tree().binders[binder].name));
    let edit = Edit::replace(checker.tree().types[written].span, text);
    report
        .advise(format!("as it is written, its type is {signature}"))
        .fix(format!("write {signature}"), [edit])
}

/// The inferred type of a variable as it could stand in place of its signature, if it could.
fn as_signature(checker: &Rechecker, binder: BinderId, written: TypeExprId) -> Option<String> {
    let (tree, input) = (checker.tree(), &checker.input);
    let scheme = input.context.get(binder);
    let is_closed =
        input.env.store.variables(scheme.body).len() == scheme.quantified.positions().len();
    let is_shared = tree.binders.iter().any(|(_, other)| other.signature == Some(written));
    // Inside a `forall`, or under one, a letter may mean a variable that another signature has.
    let is_scoped = || tree.types.iter().any(|(_, node)| matches!(node.kind, TypeExpr::Forall(..)));
    let mut printer = TypePrinter::new(false).within(200);
    printer.hide_shadowed(input.env, input.scope);
    let text = printer.type_(input.env, scheme.body);
    let may_capture = scheme.is_polymorphic() && is_scoped();
    (is_closed && !is_shared && !may_capture && !text.contains('…')).then_some(text)
}

/// The nearest signature round a place, and the outermost. Trying more would cost a run each.
fn signatures_round(checker: &Rechecker, place: Part) -> Vec<(BindingId, BinderId, TypeExprId)> {
    let signed = |binding: BindingId| match checker.tree().bindings[binding].target {
        Target::Name(binder) => Some((binding, binder, checker.tree().binders[binder].signature?)),
        _ => None,
    };
    let mut around = checker
        .parents
        .enclosing_bindings(place)
        .chain([checker.parents.top_of(place)])
        .filter_map(signed);
    let nearest = around.next();
    nearest
        .into_iter()
        .chain(around.last().filter(|&outermost| Some(outermost) != nearest))
        .collect()
}

/// Takes a signature away, and puts it back unless all then checks.
fn drop_if_that_mends(checker: &mut Rechecker, binder: BinderId) -> bool {
    let written = checker.input.tree.binders[binder].signature.take();
    let mends = checker.failures().is_empty();
    if !mends {
        checker.input.tree.binders[binder].signature = written;
    }
    mends
}
