//! A clash of types in words. The headline and the first label are both about the blamed part.

use super::origins::Origins;
use super::situation::{self, Situation, function_name};
use super::types::Writer;
use crate::blame::search::conflict::{Conflict, Subject};
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::diagnostic::words::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::{Target, standalone};
use crate::syntax::walk::Part;
use crate::types::unify::Clash;

/// More labels than this make the picture hard to read.
const MOST_LABELS: usize = 4;

/// A headline, with the labels that go with it.
struct Headline {
    code: Code,
    message: String,
    /// For the part that has the wrong type.
    place: String,
    /// For the other side of the conflict.
    other: Option<(Span, String)>,
    /// For the call or list round the place, if that is what is blamed.
    around: String,
}

/// The report for a conflict, without any advice.
pub fn report(
    checker: &Rechecker,
    conflict: &Conflict,
    origins: &Origins,
    has_fix: bool,
) -> Diagnostic {
    let tree = checker.tree();
    let env = &*checker.program.env;
    let mut writer = Writer::new(env, conflict, checker.program.unicode);
    let [found, needed] = writer.both();
    let mut headline = too_many_arguments(checker, conflict, &found).unwrap_or_else(|| {
        wrong_type(checker, conflict, &found, &needed, writer.difference(), &origins.also)
    });
    match conflict.clash {
        Clash::Infinite(..) => {
            headline.code = Code::InfiniteType;
            headline.message += ", which would make an infinite type";
        }
        Clash::Escape(variable) => {
            headline.code = Code::TooGeneral;
            headline.message = format!(
                "the signature says that {} can be any type, but it is fixed outside this \
                 definition",
                writer.quoted(variable)
            );
        }
        _ if conflict.rigid(env).is_some() => headline.code = Code::TooGeneral,
        _ => {}
    }
    // A definition that checks alone is wrong only in the light of its use. The headline for the
    // whole of a value, "`k` is `Int`, but it is used as `Bool`", says that already.
    let is_whole_value = matches!(checker.parents.effective_role(conflict.place),
        Role::Definition(binding, _) if tree.bindings[binding].arity() == 0);
    if checker.parents.knows(conflict.blamed)
        && !checker.is_in_failed_group(conflict.blamed)
        && !is_whole_value
        && let [binder] = tree.bindings[checker.parents.top_of(conflict.blamed)].binders()
    {
        let name = quote(&standalone(&tree.binders[*binder].name));
        headline.message.insert_str(0, &format!("given how {name} is used, "));
    }

    // The first label is that of the blamed part.
    let blamed = tree.span(conflict.blamed);
    let mut labels: Vec<(Span, String)> =
        [(tree.span(conflict.place), headline.place)].into_iter().chain(headline.other).collect();
    let mut focus = None;
    match labels.iter().position(|(span, _)| *span == blamed) {
        Some(index) => labels[..=index].rotate_right(1),
        None => {
            let same_words = labels.iter().position(|(_, label)| *label == headline.around);
            focus = same_words.map(|index| labels.remove(index).0);
            labels.insert(0, (blamed, headline.around));
        }
    }
    if let Some(variable) = conflict.rigid(env)
        && let Some(signature) = situation::signature_with(checker, conflict.place, variable)
    {
        labels.push((
            signature,
            format!("this signature promises to work for every type {}", writer.quoted(variable)),
        ));
    }
    labels.extend(use_label(checker, conflict, origins, &needed));
    labels.extend(origins.labels.iter().cloned());
    let needs_no_proof = matches!(
        checker.parents.effective_role(conflict.place),
        Role::Condition | Role::Guard | Role::Number
    );
    if labels.len() == 1 && !needs_no_proof {
        labels.extend(origins.noticed_at.map(|span| (span, "the two types meet here".into())));
    }
    let also = origins.also.iter().filter(|&&span| !has_fix && !blamed.contains(span)).min();
    labels.extend(also.map(|&span| (span, "this is part of the clash too".into())));

    let mut report = Diagnostic::new(headline.code, &tree.source, blamed, headline.message);
    report.focus = focus;
    for (span, text) in labels.into_iter().filter(|(span, _)| Some(*span) != focus) {
        report = report.label(span, text);
    }
    report.labels.truncate(MOST_LABELS);
    report.maybe_advise(writer.explanation())
}

/// The label for the use that makes a definition wrong.
fn use_label(
    checker: &Rechecker,
    conflict: &Conflict,
    origins: &Origins,
    needed: &str,
) -> Option<(Span, String)> {
    let tree = checker.tree();
    let (use_, binding) = origins.decisive_use?;
    let span = tree.exprs[use_].span;
    let name = quote(tree.name_of(use_)?);
    let role = checker.parents.effective_role(conflict.place);
    let is_whole = matches!(role, Role::Definition(it, _) if it == binding)
        && matches!(tree.bindings[binding].target, Target::Name(_))
        && conflict.subject.is_none();
    match tree.bindings[binding].arity() {
        0 if is_whole => Some((span, format!("{name} is used as {needed} here"))),
        _ if is_whole => Some((span, format!("here {name} must give {needed}"))),
        _ => (!tree.bindings[binding].span().contains(span))
            .then(|| (span, format!("{name} is used here"))),
    }
}

/// The headline for a part that has the type `found` where `needed` is needed. `also` has the
/// other parts that are at fault.
fn wrong_type(
    checker: &Rechecker,
    conflict: &Conflict,
    found: &str,
    needed: &str,
    difference: String,
    also: &[Span],
) -> Headline {
    let Situation { subject, mut demand, mut other } = situation::of(checker, conflict, needed);
    // A part that is at fault too was cut out, so it cannot be what has the needed type.
    let is_at_fault = |span: Span| also.iter().any(|it| it.contains(span) || span.contains(*it));
    if other.as_ref().is_some_and(|(span, _)| is_at_fault(*span)) {
        demand = format!("it must be {needed}");
        other = situation::demanded_by(checker, conflict.place, needed);
    }
    let place = match (conflict.subject, conflict.place) {
        (Some(Subject::Clauses(_)), _) => format!("this definition makes it {found}"),
        (_, Part::Pattern(_)) => format!("this pattern matches {found}{difference}"),
        _ => format!("this is {found}{difference}"),
    };
    let differ = |things: &str| {
        (
            format!("{things} have different types: {needed} and {found}"),
            format!("{things} must have one type"),
        )
    };
    let (message, around) = match (checker.parents.role(conflict.place), &other) {
        _ if conflict.blamed == conflict.place => {
            (format!("{subject} is {found}, but {demand}"), String::new())
        }
        (Role::Argument(..) | Role::Operand(..), Some((_, need))) => {
            (format!("{need}, but is given {found}"), need.clone())
        }
        (Role::Element(..), _) => differ("the elements of this list"),
        (Role::Branch(..), _) => differ("these branches"),
        _ => (
            format!("in this call, {subject} is {found}, but {demand}"),
            format!("this uses it as {needed}"),
        ),
    };
    Headline { code: Code::Mismatch, message, place, other, around }
}

/// The headline for an argument that is given to what is not a function, or is no longer one.
fn too_many_arguments(checker: &Rechecker, conflict: &Conflict, found: &str) -> Option<Headline> {
    let tree = checker.tree();
    let store = &checker.program.env.store;
    let headline = |code, message, place: &str, other, around: &str| {
        Some(Headline { code, message, place: place.into(), other, around: around.into() })
    };
    let given = match checker.parents.role(conflict.place) {
        Role::Argument(_, _, given) | Role::Function(given) => given,
        _ => 2,
    };
    match (conflict.subject, checker.parents.role(conflict.place)) {
        (Some(Subject::Applied(function, used)), _) => {
            let name = function_name(tree, function);
            let takes = count(used, "argument");
            let around = format!("after {takes}, {name} gives {found}");
            let gives = Some((tree.exprs[function].span, around.clone()));
            match conflict.clash {
                Clash::Different(..) => {
                    let message = format!("{name} takes only {takes}, but is given {given}");
                    headline(Code::Arity, message, "this argument is one too many", gives, &around)
                }
                _ => {
                    let message =
                        format!("after {takes}, {name} gives {found}, but that is applied to more");
                    headline(
                        Code::InfiniteType,
                        message,
                        "this is the next argument",
                        gives,
                        &around,
                    )
                }
            }
        }
        (None, Role::Function(_) | Role::Operator)
            if store.arity(conflict.found) == 0 && !store.is_unknown(conflict.found) =>
        {
            let name =
                conflict.place.as_expr().and_then(|it| tree.name_of(it)).map(|name| quote(name));
            let subject = name.unwrap_or(
                if conflict.blamed == conflict.place { "this" } else { "what is called here" }
                    .into(),
            );
            let message =
                format!("{subject} is {found}, not a function, so it cannot take an argument");
            let argument = checker
                .parents
                .of(conflict.place)
                .filter(|_| conflict.blamed == conflict.place)
                .and_then(|call| {
                    let first =
                        tree.children(call).into_iter().find(|&child| child != conflict.place)?;
                    Some((tree.span(first), "this is read as its argument".into()))
                });
            headline(
                Code::Mismatch,
                message,
                &format!("this is {found}"),
                argument,
                "this is read as a call",
            )
        }
        _ => None,
    }
}
