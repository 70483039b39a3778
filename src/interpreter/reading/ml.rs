//! Checking the strict form of a question in ML, which `syntax/notation/strict.rs` describes.

use rustc_hash::FxHashSet;

use super::trial;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::groups::{self, Group};
use crate::syntax::notation::{Draft, Finding, Notation, Strict};
use crate::syntax::tree::{BindingId, ExprId, Tree};
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::head::{CHAR, FUNCTION, LIST, PAIR, UNIT};
use crate::types::infer::{Context, Event, Observer, Problem};
use crate::types::store::{INT_TYPE, Level, OUTERMOST, Type};

/// Applies ML's rules to some top-level groups while they are inferred.
struct Rules<'a> {
    strict: &'a Strict,
    /// Each overloaded operator and each selector, with the type of its argument.
    arguments: Vec<(ExprId, Type)>,
    /// Each `=` and `<>` of Standard ML, with the type that it compares.
    compared: Vec<(ExprId, Type)>,
    /// The type variables that their annotations name.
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
        } else if self.strict.equalities.contains(&expr) {
            self.compared.push((expr, argument));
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
        let groups = groups::for_checking(tree, &tree.top);
        // What an operator means is settled at a `;`, as it is in Poly/ML.
        for run in groups.split_inclusive(|group| ends_in_semicolon(tree, group)) {
            let mut rules =
                Rules { strict, arguments: Vec::new(), compared: Vec::new(), written: Vec::new() };
            for group in run {
                if let Err(Problem::Failure(failure)) =
                    trial::infer(tree, group, env, scope, &mut context, &mut rules)
                    && Some(failure.equation.place) != strict.claimed.map(Part::Expr)
                {
                    let span = tree.span(failure.equation.place);
                    objection.get_or_insert_with(|| too_strict(strict, notation, span));
                }
            }
            for &(expr, argument) in &rules.arguments {
                draft.specialise(expr, finding(env, argument, strict.selectors.contains(&expr)))?;
            }
            objection = objection.or_else(|| rules.objection(run, &context, env, notation));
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

fn ends_in_semicolon(tree: &Tree, group: &Group) -> bool {
    let end = |&member: &BindingId| tree.bindings[member].span().range().end;
    let end = group.members.iter().map(end).max().unwrap_or(0);
    tree.source.text()[end..].trim_start().starts_with(';')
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
    /// The first `=` or `<>` that would compare a function or a real. References and arrays are
    /// compared without a look inside.
    fn misused_equality(&self, env: &Environment) -> Option<ExprId> {
        let mut pending: Vec<(ExprId, Type)> = self.compared.iter().rev().copied().collect();
        let mut seen = FxHashSet::default();
        while let Some((sign, type_)) = pending.pop() {
            let Some((head, parts)) = env.store.as_applied(type_) else { continue };
            let name = env.data[head].name.as_str();
            if head == FUNCTION || name == "real" {
                return Some(sign);
            } else if !matches!(name, "Ref" | "Array") && seen.insert(env.store.resolve(type_)) {
                pending.extend(parts.iter().map(|&part| (sign, part)));
            }
        }
        None
    }

    /// What ML has against some groups whose equations have all been solved.
    fn objection(
        &self,
        groups: &[Group],
        context: &Context,
        env: &Environment,
        notation: Notation,
    ) -> Option<Diagnostic> {
        let tree = &self.strict.tree;
        if let Some(sign) = self.misused_equality(env) {
            let message = "Standard ML cannot test functions or reals for equality";
            return Some(Diagnostic::new(
                Code::Mismatch,
                &tree.source,
                tree.exprs[sign].span,
                message,
            ));
        }

        let members = groups.iter().flat_map(|group| &group.members);
        let mut seen = FxHashSet::default();
        let is_free =
            |&it: &Type| env.store.head(it).is_none() && seen.insert(env.store.resolve(it));
        if notation == Notation::Sml && !self.written.iter().all(is_free) {
            let message =
                "in Standard ML a type variable in an annotation must stand for every type";
            let span = members.map(|&it| tree.bindings[it].span()).reduce(Span::to)?;
            return Some(Diagnostic::new(Code::TooGeneral, &tree.source, span, message));
        }

        let computed = members.filter(|member| self.strict.computed.contains(member));
        let mut binders = computed.flat_map(|&member| tree.bindings[member].binders());
        let weak = binders.find(|&&it| !env.store.variables(context.get(it).body).is_empty())?;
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
