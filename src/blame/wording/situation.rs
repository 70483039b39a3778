//! What a message calls a part, and why its place needs the type that it does.

use crate::blame::search::conflict::{Conflict, Subject};
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::diagnostic::words::{count, ordinal, quote};
use crate::source::Span;
use crate::syntax::scan::words;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::store::Type;

/// The parts of a headline: "the condition" is `Int`, but "it must be `Bool`".
pub struct Situation {
    /// The part with the wrong type.
    pub subject: String,
    /// What is needed of it.
    pub demand: String,
    /// The place that needs it.
    pub other: Option<(Span, String)>,
}

fn say(subject: impl Into<String>, demand: String, other: Option<(Span, String)>) -> Situation {
    Situation { subject: subject.into(), demand, other }
}

/// What to call a function.
pub fn function_name(tree: &Tree, function: ExprId) -> String {
    tree.name_of(function).map_or("the function".into(), |name| quote(name))
}

fn signature(tree: &Tree, binding: BindingId) -> Option<Span> {
    let binder = *tree.bindings[binding].binders().first()?;
    tree.binders[binder].signature.map(|signature| tree.types[signature].span)
}

/// The name that a binding defines, in backquotes, and where it is.
fn binding_name(tree: &Tree, binding: BindingId) -> Option<(String, Span)> {
    let Target::Name(binder) = tree.bindings[binding].target else { return None };
    Some((quote(&standalone(&tree.binders[binder].name)), tree.binders[binder].span))
}

/// The nearest signature round a place that has a rigid variable's name in it.
pub fn signature_with(checker: &Rechecker, place: Part, variable: Type) -> Option<Span> {
    let tree = checker.tree();
    let parents = &checker.parents;
    let store = &checker.program.env.store;
    let name = store.name(store.resolve(variable))?.as_str();
    let around = std::iter::once(place).chain(parents.ancestors(place)).filter_map(|part| {
        match parents.role(part) {
            Role::Definition(binding, _) => signature(tree, binding),
            Role::Annotated(signature) => Some(tree.types[signature].span),
            _ => None,
        }
    });
    let top = parents.knows(place).then(|| signature(tree, parents.top_of(place))).flatten();
    let mut signatures = around.chain(top);
    signatures.find(|&span| {
        words(tree.source.slice(span))
            .any(|(_, word)| word.trim_start_matches('\'') == name.trim_start_matches('\''))
    })
}

/// The situation of the part that has the wrong type.
pub fn of(checker: &Rechecker, conflict: &Conflict, needed: &str) -> Situation {
    let tree = checker.tree();
    let label = |expr: ExprId, text: String| Some((tree.exprs[tree.result_of(expr)].span, text));
    let must = format!("it must be {needed}");
    if let Some(Subject::Clauses(binding)) = conflict.subject {
        return clauses(tree, binding, needed);
    }
    match checker.parents.effective_role(conflict.place) {
        Role::Argument(function, index, _) => {
            let name = function_name(tree, function);
            let nth = ordinal(index);
            let need = label(function, format!("{name} needs {needed} as its {nth} argument"));
            say(format!("the {nth} argument of {name}"), must, need)
        }
        Role::Operand(operator, side) => {
            let name = function_name(tree, operator);
            let side = ["left", "right"][side];
            say(
                format!("the {side} side of {name}"),
                must,
                label(operator, format!("{name} needs {needed} on its {side}")),
            )
        }
        Role::Function(_) | Role::Operator => {
            let name = conflict.place.as_expr().and_then(|place| tree.name_of(place));
            say(
                name.map_or("this function".into(), |name| quote(name)),
                format!("it is used here as {needed}"),
                None,
            )
        }
        Role::Condition => say("the condition", must, None),
        Role::Guard => say("this guard's condition", must, None),
        Role::Branch(_, Some(other)) => say(
            "this branch",
            format!("another branch is {needed}"),
            label(other, format!("this branch is {needed}")),
        ),
        Role::Element(_, Some(other)) => say(
            "this element",
            format!("another element is {needed}"),
            label(other, format!("this element is {needed}")),
        ),
        Role::Element(..) => {
            say("this element", must, demanded_by(checker, conflict.place, needed))
        }
        Role::Component(_) => {
            say("this part of a tuple", must, demanded_by(checker, conflict.place, needed))
        }
        Role::Number => bound(checker, conflict.place, needed),
        Role::Subject => subject(checker, conflict.place, needed),
        Role::Generator => say("the list of this generator", must, None),
        Role::LambdaBody => {
            say("the result of this function", must, demanded_by(checker, conflict.place, needed))
        }
        Role::Annotated(signature) => {
            let signature = Some((tree.types[signature].span, "the signature".into()));
            say("this expression", format!("its signature says {needed}"), signature)
        }
        Role::Definition(binding, clause) => definition(checker, conflict, binding, clause, needed),
        role if conflict.place.as_expr().is_none() => {
            pattern(checker, conflict.place, role, needed)
        }
        _ => say("this expression", must, None),
    }
}

/// The label for the function or the signature that needs a type at a place deep inside its
/// argument or its definition.
pub fn demanded_by(checker: &Rechecker, place: Part, needed: &str) -> Option<(Span, String)> {
    let tree = checker.tree();
    let passes_on = |role: &Role| {
        matches!(
            role,
            Role::Component(_)
                | Role::Element(_, None)
                | Role::LambdaBody
                | Role::BlockBody
                | Role::Branch(..)
        )
    };
    match checker
        .parents
        .ancestors(place)
        .map(|part| checker.parents.role(part))
        .find(|role| !passes_on(role))?
    {
        Role::Argument(function, ..) | Role::Operand(function, _) => Some((
            tree.exprs[function].span,
            format!("{} needs {needed} there", function_name(tree, function)),
        )),
        Role::Definition(binding, _) => Some((signature(tree, binding)?, "the signature".into())),
        _ => None,
    }
}

/// What is under a minus sign, or in a range.
fn bound(checker: &Rechecker, place: Part, needed: &str) -> Situation {
    let tree = checker.tree();
    let must = format!("it must be {needed}");
    let bounds = checker.parents.of(place).map_or(Vec::new(), |parent| tree.children(parent));
    let is_letter = |&it: &Part| it != place && tree.source.slice(tree.span(it)).starts_with('\'');
    let letter = bounds
        .iter()
        .copied()
        .find(is_letter)
        .map(|it| (tree.span(it), "this makes it a range of characters".into()));
    say(
        if bounds.len() > 1 { "this bound of the range" } else { "what follows the minus sign" },
        must,
        letter,
    )
}

/// The value that a `case` looks at.
fn subject(checker: &Rechecker, place: Part, needed: &str) -> Situation {
    let tree = checker.tree();
    let parts = checker.parents.of(place).map_or(Vec::new(), |case| tree.children(case));
    let test = parts
        .into_iter()
        .find(|&part| matches!(part, Part::Pattern(it) if !tree.always_matches(it)));
    let demand = if test.is_some() {
        format!("its patterns match {needed}")
    } else {
        format!("it must be {needed}")
    };
    say(
        "the value that this `case` looks at",
        demand,
        test.map(|it| (tree.span(it), format!("this pattern matches {needed}"))),
    )
}

/// A pattern, which has this role.
fn pattern(checker: &Rechecker, place: Part, role: Role, needed: &str) -> Situation {
    let tree = checker.tree();
    let against = |value: ExprId| {
        let value = Some((tree.exprs[tree.result_of(value)].span, format!("this is {needed}")));
        say("this pattern", format!("the value it is matched against is {needed}"), value)
    };
    let top = tree.bindings[checker.parents.top_of(place)].clauses.iter();
    let is_top = top.flat_map(|clause| &clause.patterns).any(|&it| Part::Pattern(it) == place);
    match role {
        Role::Alternative(subject) => against(subject),
        Role::Drawn(list) => {
            let list = Some((tree.exprs[list].span, format!("its elements are {needed}")));
            say("this pattern", format!("the elements it is matched against are {needed}"), list)
        }
        Role::Destructuring(binding) => against(tree.bindings[binding].clauses[0].body),
        Role::Parameter(_)
            if is_top && let Some(signature) = signature(tree, checker.parents.top_of(place)) =>
        {
            say(
                "this parameter's pattern",
                format!("the signature says {needed}"),
                Some((signature, "the signature".into())),
            )
        }
        Role::Parameter(other) => {
            let other = other.filter(|&other| !tree.always_matches(other));
            let other = other.map(|it| {
                (tree.patterns[it].span, "another clause has this pattern for it".into())
            });
            say("this parameter's pattern", format!("it must be {needed}"), other)
        }
        _ => say("this pattern", format!("it must be {needed}"), None),
    }
}

/// A function whose parameters do not fit its signature, or its own uses.
fn clauses(tree: &Tree, binding: BindingId, needed: &str) -> Situation {
    let name = binding_name(tree, binding);
    let defined = name.as_ref().map(|(_, span)| (*span, "defined here".into()));
    let name = name.map_or("this function".into(), |(name, _)| name);
    match signature(tree, binding) {
        Some(signature) => {
            let subject =
                format!("{name}, with {},", count(tree.bindings[binding].arity(), "parameter"));
            say(
                subject,
                format!("its signature says {needed}"),
                Some((signature, "the signature".into())),
            )
        }
        None => say(name, format!("it is used as {needed} inside its own definition"), defined),
    }
}

/// The body of one clause of a binding.
fn definition(
    checker: &Rechecker,
    conflict: &Conflict,
    id: BindingId,
    clause: usize,
    needed: &str,
) -> Situation {
    let tree = checker.tree();
    let env = &*checker.program.env;
    let binding = &tree.bindings[id];
    let Some((name, _)) = binding_name(tree, id) else {
        let Target::Pattern(pattern, _) = binding.target else {
            return say("this expression", format!("it must be {needed}"), None);
        };
        let pattern = Some((tree.patterns[pattern].span, format!("this pattern needs {needed}")));
        return say(
            "this expression",
            format!("the pattern it is bound to needs {needed}"),
            pattern,
        );
    };
    let subject = if binding.arity() == 0 { name } else { format!("the result of {name}") };
    match (signature(tree, id), binding.clauses.get(usize::from(clause == 0))) {
        (Some(signature), _) => {
            let label = conflict.rigid(env).is_none().then(|| (signature, "the signature".into()));
            let is_partial = binding.arity() > 0 && env.store.arity(conflict.needed) > 0;
            let rest = if is_partial {
                format!(" after {}", count(binding.arity(), "parameter"))
            } else {
                String::new()
            };
            say(subject, format!("its signature says {needed}{rest}"), label)
        }
        (None, Some(other)) => {
            let other = Some((
                tree.exprs[tree.result_of(other.body)].span,
                format!("this clause gives {needed}"),
            ));
            say(subject, format!("another clause gives {needed}"), other)
        }
        (None, None) => say(subject, format!("it is used as {needed}"), None),
    }
}
