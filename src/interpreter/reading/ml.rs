//! Checking the strict form of a question in ML, which `syntax/notation/strict.rs` describes.

use rustc_hash::FxHashSet;

use super::trial;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::groups::{self, Group};
use crate::syntax::notation::{Draft, Finding, Notation, Strict};
use crate::syntax::tree::{BindingId, ExprId};
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::head::{CHAR, LIST, PAIR, UNIT};
use crate::types::infer::{Context, Event, Observer, Problem};
use crate::types::store::{INT_TYPE, Level, OUTERMOST, Type};

/// Applies ML's rules to one top-level group while it is inferred.
struct Rules<'a> {
    strict: &'a Strict,
    /// Each overloaded operator and each selector, with the type of its argument.
    arguments: Vec<(ExprId, Type)>,
    /// The type variables that the group's annotations name.
    written: Vec<Type>,
}

impl Observer for Rules<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        let shared = &self.strict.tree.conventions.type_variables;
        if let Event::Given(variable) = event
            && env.store.name(variable).is_some_and(|name| !shared.contains(name))
        {
            self.written.push(variable);
        }
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        let Some((expr, (argument, _))) = part.as_expr().zip(env.store.as_function(type_)) else {
            return type_;
        };
        if self.strict.overloaded.contains(&expr) {
            // An unknown of the outermost level is never generalised, so every use must agree.
            let shared = env.store.unknown(OUTERMOST);
            _ = env.store.unify(argument, shared);
            self.arguments.push((expr, argument));
        } else if self.strict.selectors.contains(&expr) {
            self.arguments.push((expr, argument));
        }
        type_
    }

    fn generalises(&self, binding: BindingId) -> bool {
        !self.strict.computed.contains(&binding)
    }
}

/// Checks the strict form of a draft, and tells the draft what its operators and selectors mean.
/// Returns ML's objection, if it may have one. Fails if a selector can be given no meaning.
pub fn check(
    strict: &Strict,
    draft: &mut Draft,
    env: &mut Environment,
    outer: &Scope,
) -> Result<Option<Diagnostic>, Diagnostic> {
    let (tree, notation) = (&strict.tree, draft.notation());
    trial::with_types_of(tree, env, outer, |env, scope| {
        let (mut context, mut objection) = (Context::new(tree, env), None);
        for group in groups::for_checking(tree, &tree.top) {
            let mut rules = Rules { strict, arguments: Vec::new(), written: Vec::new() };
            let inferred = trial::infer(tree, &group, env, scope, &mut context, &mut rules);
            for &(expr, argument) in &rules.arguments {
                draft.specialise(expr, finding(env, argument, strict.selectors.contains(&expr)))?;
            }
            objection = objection.or(match inferred {
                Err(Problem::Failure(failure)) => {
                    Some(too_strict(strict, notation, tree.span(failure.equation.place)))
                }
                _ => rules.objection(&group, &context, env, notation),
            });
        }

        let defined = tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders());
        let types = defined.map(|&binder| context.get(binder).body).collect();
        let has_triple = has_part(env, Vec::clone(&types), |part| width(env, part) > Some(2));
        let is_characters = |part| match env.store.as_applied(part) {
            Some((LIST, &[element])) => env.store.head(element) == Some(CHAR),
            _ => false,
        };
        draft.note_merged_types(has_triple, has_part(env, types, is_characters));
        Ok(objection)
    })
}

/// What the type of an argument says. An operator whose operands could be anything is on integers.
fn finding(env: &mut Environment, argument: Type, is_selector: bool) -> Finding {
    if is_selector {
        return Finding::Width(width(env, argument));
    }
    if env.store.head(argument).is_none() {
        _ = env.store.unify(argument, INT_TYPE);
    }
    Finding::Type(env.store.head(argument).map_or("Int".into(), |head| env.data[head].name.clone()))
}

/// How many parts a tuple has before its `()`, if that is known.
fn width(env: &Environment, mut tuple: Type) -> Option<usize> {
    let mut parts = 0;
    while let Some((PAIR, &[_, rest])) = env.store.as_applied(tuple) {
        (parts, tuple) = (parts + 1, rest);
    }
    (env.store.head(tuple) == Some(UNIT)).then_some(parts)
}

/// Whether any part of some types passes a test.
fn has_part(env: &Environment, mut pending: Vec<Type>, test: impl Fn(Type) -> bool) -> bool {
    let mut seen = FxHashSet::default();
    while let Some(part) = pending.pop() {
        if test(part) {
            return true;
        }
        let inner = env.store.as_applied(part).map_or(&[][..], |(_, arguments)| arguments);
        pending.extend(inner.iter().filter(|&&it| seen.insert(env.store.resolve(it))));
    }
    false
}

impl Rules<'_> {
    /// What ML has against a group whose equations have all been solved.
    fn objection(
        &self,
        group: &Group,
        context: &Context,
        env: &Environment,
        notation: Notation,
    ) -> Option<Diagnostic> {
        let (tree, first) = (&self.strict.tree, group.members[0]);
        let mut seen = FxHashSet::default();
        let is_free =
            |&it: &Type| env.store.head(it).is_none() && seen.insert(env.store.resolve(it));
        if notation == Notation::Sml && !self.written.iter().all(is_free) {
            let message =
                "in Standard ML a type variable in an annotation must stand for every type";
            let span = tree.bindings[first].span();
            return Some(Diagnostic::new(Code::TooGeneral, &tree.source, span, message));
        }

        let binders = tree.bindings[first].binders().iter();
        let mut computed = binders.filter(|_| self.strict.computed.contains(&first));
        let weak = computed.find(|&&it| !env.store.variables(context.get(it).body).is_empty())?;
        let (name, title) = (quote(&tree.binders[*weak].name), notation.title());
        let message = format!("{name} is not a value, so {title} may not generalise its type");
        let error = Diagnostic::new(Code::Syntax, &tree.source, tree.binders[*weak].span, message);
        Some(
            error.advise(
                "minhs has no value restriction; give the definition a parameter or a type",
            ),
        )
    }
}

fn too_strict(strict: &Strict, notation: Notation, span: Span) -> Diagnostic {
    let message = format!("{} may refuse this, although MinHS would not", notation.title());
    Diagnostic::new(Code::Syntax, &strict.tree.source, span, message).advise(
        "in ML a string is not a list, a triple is not a nested pair, \
         and a `let` generalises only a value",
    )
}
