//! The ideas of Hindley–Milner that people trip on, explained where they apply.

use super::numbers;
use crate::blame::search::conflict::Conflict;
use crate::blame::search::cuts::{as_call, binder_of};
use crate::blame::search::kinds::Sort;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::blame::trial::Program;
use crate::diagnostic::words::{count, ordinal, quote};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::print::TypePrinter;
use crate::types::unify::Clash;

/// Advice that is sure enough to be given in place of a repair. The blamed suspect is the first.
pub fn misunderstanding(
    checker: &Rechecker,
    conflict: &Conflict,
    suspects: &[Suspect],
) -> Option<String> {
    scope_of_type_variable(conflict, checker.program.env)
        .or_else(|| monomorphic_function(checker, suspects))
        .or_else(|| range_of_other_type(checker, conflict))
        .or_else(|| data_for_synonym(&checker.program, conflict))
        .or_else(|| second_of_triple(checker, conflict).map(String::from))
}

/// Advice for when there is no repair. `cause` is the function that first needed the needed type.
pub fn guess(
    checker: &Rechecker,
    conflict: &Conflict,
    cause: Option<ExprId>,
    suspects: &[Suspect],
) -> Option<String> {
    let env = &*checker.program.env;
    missing_arguments(&checker.program, conflict)
        .or_else(|| missing_parameters(checker, conflict))
        .or_else(|| value_in_maybe(conflict, env).map(String::from))
        .or_else(|| numbers::advice(checker, conflict, cause, suspects))
        .or_else(|| scope_of_type_variable(conflict, env))
        .or_else(|| too_general(conflict, env))
}

/// The signature's variable that a conflict is about, in backquotes.
fn rigid_name(conflict: &Conflict, env: &Environment) -> Option<String> {
    env.store.name(env.store.resolve(conflict.rigid(env)?)).map(|name| quote(name))
}

/// `f :: a -> a; f x = x + 1`
fn too_general(conflict: &Conflict, env: &Environment) -> Option<String> {
    let name = rigid_name(conflict, env)?;
    Some(format!(
        "whoever uses a definition chooses its {name}, so the definition cannot assume what it is"
    ))
}

/// An inner signature whose `a` was meant as the `a` of the signature round it.
fn scope_of_type_variable(conflict: &Conflict, env: &Environment) -> Option<String> {
    let name = rigid_name(conflict, env)?;
    let name_of = |side| env.store.name(env.store.resolve(side));
    match conflict.clash {
        Clash::Different(left, right) if name_of(left) == name_of(right) => Some(format!(
            "each signature has its own {name}, so these two differ; to share one, start the \
             outer signature with `forall`"
        )),
        Clash::Escape(_) => Some(format!(
            "a signature's variables are its own; to mean the {name} of an enclosing signature, \
             start that one with `forall`. Or write `_` and let it be inferred"
        )),
        _ => None,
    }
}

/// `\f -> (f 1, f True)`: a function that is not generalised, used at two types.
fn monomorphic_function(checker: &Rechecker, suspects: &[Suspect]) -> Option<String> {
    let tree = checker.tree();
    let disagrees_with_argument = |suspect: &&Suspect| {
        matches!(checker.parents.role(suspect.part), Role::Function(_))
            && suspect.is_whole()
            && suspect.conflict.is_some_and(|it| {
                it.place != suspect.part && it.inner_sorts.is_some() && it.needs != Sort::Function
            })
    };
    let functions = suspects.iter().filter(disagrees_with_argument).map(|suspect| suspect.part);
    let calls: Vec<(BinderId, Part)> =
        functions.filter_map(|part| Some((binder_of(tree, part)?, part))).collect();
    let &(binder, function) = calls.iter().find(|&&(binder, function)| {
        let call = checker.parents.of(function).map(|call| tree.span(call));
        calls.iter().filter(|(other, _)| *other == binder).count() > 1
            && call.is_some_and(|call| call.contains(tree.span(suspects[0].part)))
    })?;

    let Binder { name, binding, signature, .. } = &tree.binders[binder];
    let name = quote(name);
    let Some(binding) = binding else {
        return Some(format!(
            "{name} is a parameter, so it has one type in the whole function; only a name bound \
             by `let` or at the top level can be used at several"
        ));
    };
    let is_recursive_call = tree.bindings[*binding].span().contains(tree.span(function));
    (is_recursive_call && signature.is_none()).then(|| {
        format!(
            "inside its own definition {name} has one type; to call it at several, give it a \
             signature"
        )
    })
}

/// `[Club .. Spade]`, or a range of characters that has no bound written as one.
fn range_of_other_type(checker: &Rechecker, conflict: &Conflict) -> Option<String> {
    const ADVICE: &str =
        "a range is of `Int`, or of `Char` if a bound is written as a character, such as `'a'`";
    let range = checker.parents.range_at(checker.tree(), conflict.place)?;
    let [found, needed] =
        [conflict.found, conflict.needed].map(|it| Sort::of(&checker.program.env.store, it));
    match (range == conflict.place, found, needed) {
        (true, Sort::List, Sort::String) | (false, Sort::Char, Sort::Int) => {
            Some(format!("{ADVICE}; `charsFromTo` takes any two `Char`s"))
        }
        (false, Sort::Other | Sort::Bool, Sort::Int) => Some(ADVICE.into()),
        _ => None,
    }
}

/// `data Name = String`, which was meant as a synonym.
fn data_for_synonym(Program { env, scope, .. }: &Program, conflict: &Conflict) -> Option<String> {
    let Clash::Different(left, right) = conflict.clash else { return None };
    [left, right].into_iter().find_map(|side| {
        let data = &env.data[env.store.head(side)?];
        let [only] = data.constructors[..] else { return None };
        let name = &data.name;
        let other = &env.constructors[only].name;
        let is_type = other != name && scope.types.contains_key(other);
        (is_type && env.constructors[only].fields.is_empty()).then(|| {
            format!(
                "`data {name} = {other}` makes a new type, with a constructor called `{other}`; \
                 for another name for the type, write `type {name} = {other}`"
            )
        })
    })
}

/// `snd (1, 2, 3)`
fn second_of_triple(checker: &Rechecker, conflict: &Conflict) -> Option<&'static str> {
    let tree = checker.tree();
    let around = [Some(conflict.place), checker.parents.of(conflict.place)].into_iter().flatten();
    let mut calls = around.filter_map(|part| as_call(tree, part.as_expr()?));
    let is_found = calls.any(|(function, arguments)| {
        tree.name_of(function).is_some_and(|name| name == "snd")
            && matches!(&tree.exprs[arguments[0]].kind, Expr::Tuple(parts) if parts.len() > 2)
    });
    is_found.then_some(
        "`(a, b, c)` is `(a, (b, c))`, so its `snd` is a pair; take it apart with a pattern",
    )
}

/// `lookup k table + 1`: a `Maybe` where what it holds is needed.
fn value_in_maybe(conflict: &Conflict, env: &Environment) -> Option<&'static str> {
    let (found, parts) = env.store.as_applied(conflict.found)?;
    let needed = env.store.head(conflict.needed)?;
    let holds_it =
        env.data[found].name == "Maybe" && env.store.head(*parts.first()?) == Some(needed);
    holds_it.then_some(
        "a `Maybe` may be `Nothing`; take it apart with `case`, or give a default with `fromMaybe`",
    )
}

/// A definition with fewer parameters than its signature has arrows, whose body is no function.
fn missing_parameters(checker: &Rechecker, conflict: &Conflict) -> Option<String> {
    let Role::Definition(binding, _) = checker.parents.effective_role(conflict.place) else {
        return None;
    };
    let Program { tree, env, .. } = &checker.program;
    let binding = &tree.bindings[binding];
    let binder = &tree.binders[*binding.binders().first()?];
    let more = env.store.arity(conflict.needed);
    let is_no_function = conflict.subject.is_none() && env.store.arity(conflict.found) == 0;
    (binder.signature.is_some() && more > 0 && is_no_function).then(|| {
        format!(
            "by its signature {} takes {}, but it is defined with {}",
            quote(&binder.name),
            count(binding.arity() + more, "argument"),
            count(binding.arity(), "parameter")
        )
    })
}

/// A function that has not had all its arguments, where its result is needed.
fn missing_arguments(program: &Program, conflict: &Conflict) -> Option<String> {
    let Program { tree, env, unicode, .. } = program;
    let store = &env.store;
    let place = conflict.place.as_expr().filter(|_| conflict.subject.is_none())?;
    let (function, given) = match &tree.exprs[place].kind {
        Expr::Apply(function, arguments) => (*function, arguments.len()),
        _ => (place, 0),
    };
    let (next, _) = store.as_function(conflict.found)?;
    let (_, result) = store.arrows(conflict.found).last()?;
    if store.arity(conflict.needed) > 0 || (given == 0 && store.head(result).is_none()) {
        return None;
    }

    let name = quote(tree.name_of(function)?);
    let takes = count(given + store.arity(conflict.found), "argument");
    let is_given = if given == 0 { "none".into() } else { format!("only {given}") };
    let mut advice = format!("{name} takes {takes}, but is given {is_given}");
    if store.arity(conflict.found) == 1 && store.head(next).is_some() {
        let type_ = TypePrinter::new(*unicode).within(60).type_(env, next);
        advice += &format!("; its {} is of type `{type_}`", ordinal(given));
    }
    Some(advice)
}
