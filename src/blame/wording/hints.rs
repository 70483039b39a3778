//! The ideas of Hindley–Milner that people trip on, explained where they apply.

use super::{foreign, numbers};
use crate::blame::search::Sort;
use crate::blame::search::conflict::Conflict;
use crate::blame::search::cuts::as_call;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::{Parents, Role};
use crate::blame::search::suspects::Suspect;
use crate::diagnostic::Edit;
use crate::diagnostic::words::{count, quote};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::unify::Clash;

/// Advice that is sure enough to be given in place of a repair.
pub fn misunderstanding(
    checker: &Rechecker,
    conflict: &Conflict,
    ranked: &[Suspect],
) -> Option<String> {
    let (tree, parents, env) = (checker.tree(), &checker.parents, &*checker.input.env);
    about_scope_of_rigid(conflict, env)
        .or_else(|| about_uses(tree, parents, ranked))
        .or_else(|| about_ranges(checker, conflict))
        .or_else(|| about_synonyms(checker, conflict))
        .or_else(|| about_triples(tree, parents, conflict).map(String::from))
}

/// Advice for when there is no repair. `cause` is the function that first asked for the needed type.
pub fn guess(
    checker: &Rechecker,
    conflict: &Conflict,
    cause: Option<ExprId>,
    ranked: &[Suspect],
) -> Option<String> {
    let (tree, env) = (checker.tree(), &*checker.input.env);
    about_missing_arguments(tree, conflict, env)
        .or_else(|| about_missing_parameters(checker, conflict))
        .or_else(|| about_wrapping(conflict, env).map(String::from))
        .or_else(|| numbers::advice(checker, conflict, cause, ranked))
        .or_else(|| about_scope_of_rigid(conflict, env))
        .or_else(|| about_rigid(conflict, env))
}

fn rigid_name(conflict: &Conflict, env: &Environment) -> Option<String> {
    env.store.name(env.store.resolve(conflict.rigid(env)?)).map(|name| quote(name))
}

/// A signature that is too general.
fn about_rigid(conflict: &Conflict, env: &Environment) -> Option<String> {
    let name = rigid_name(conflict, env)?;
    Some(format!(
        "whoever uses a definition chooses its {name}, so the definition cannot assume what it is"
    ))
}

/// A signature that means the variables of the one round it.
fn about_scope_of_rigid(conflict: &Conflict, env: &Environment) -> Option<String> {
    let name = rigid_name(conflict, env)?;
    let name_of = |side| env.store.name(env.store.resolve(side));
    match conflict.clash {
        Clash::Different(left, right) if name_of(left) == name_of(right) => Some(format!(
            "each signature has its own {name}, so these two differ; to share one, start the outer signature with `forall`"
        )),
        Clash::Escape(_) => Some(format!(
            "a signature's variables are its own; to mean the {name} of an enclosing signature, start that one with `forall`. Or write `_` and let it be inferred"
        )),
        _ => None,
    }
}

/// A function that is not generalised, used at two types.
fn about_uses(tree: &Tree, parents: &Parents, ranked: &[Suspect]) -> Option<String> {
    let called = |suspect: &Suspect| match (
        &tree.exprs[suspect.part.as_expr()?].kind,
        parents.role(suspect.part),
    ) {
        (Expr::Var(_, Some(binder)), Role::Function(_))
            if suspect.conflict.is_some_and(|it| {
                it.place != suspect.part
                    && it.inner_sorts.is_some()
                    && it.sorts[1] != Sort::Function
            }) =>
        {
            Some((*binder, suspect.part))
        }
        _ => None,
    };
    let calls: Vec<(BinderId, Part)> =
        ranked.iter().filter(|it| it.beside.is_empty()).filter_map(called).collect();
    let is_near_blamed = |call: Part| {
        parents.of(call).is_some_and(|call| tree.span(call).contains(tree.span(ranked[0].part)))
    };
    let is_called_twice = |binder| calls.iter().filter(|(other, _)| *other == binder).count() > 1;
    let &(binder, call) =
        calls.iter().find(|&&(binder, call)| is_called_twice(binder) && is_near_blamed(call))?;
    let name = quote(&tree.binders[binder].name);
    match tree.binders[binder].binding {
        None => Some(format!(
            "{name} is a parameter, so it has one type in the whole function; only a name bound by `let` or at the top level can be used at several"
        )),
        Some(binding)
            if tree.bindings[binding].span().contains(tree.span(call))
                && tree.binders[binder].signature.is_none() =>
        {
            Some(format!(
                "inside its own definition {name} has one type; to call it at several, give it a signature"
            ))
        }
        Some(_) => None,
    }
}

/// A range of what is not `Int`, where no bound is written as a character.
fn about_ranges(checker: &Rechecker, conflict: &Conflict) -> Option<String> {
    const ADVICE: &str =
        "a range is of `Int`, or of `Char` if a bound is written as a character, such as `'a'`";
    let range = checker.parents.range_at(checker.tree(), conflict.place)?;
    let [found, needed] =
        [conflict.found, conflict.needed].map(|it| Sort::of(&checker.input.env.store, it));
    match (range == conflict.place, found, needed) {
        (true, Sort::List, Sort::String) | (false, Sort::Char, Sort::Int) => {
            Some(format!("{ADVICE}; `charsFromTo` takes any two `Char`s"))
        }
        (false, Sort::Other | Sort::Bool, Sort::Int) => Some(ADVICE.into()),
        _ => None,
    }
}

/// `data Name = String`, which was meant as a synonym.
fn about_synonyms(checker: &Rechecker, conflict: &Conflict) -> Option<String> {
    let (Clash::Different(left, right), env) = (conflict.clash, &*checker.input.env) else {
        return None;
    };
    [left, right].into_iter().find_map(|side| {
        let data = &env.data[env.store.head(side)?];
        let [only] = data.constructors[..] else { return None };
        let (name, other) = (&data.name, &env.constructors[only].name);
        let is_type = other != name && checker.input.scope.types.contains_key(other);
        (is_type && env.constructors[only].fields.is_empty()).then(|| {
            format!("`data {name} = {other}` makes a new type, with a constructor called `{other}`; for another name for the type, write `type {name} = {other}`")
        })
    })
}

/// `snd` of three things.
fn about_triples(tree: &Tree, parents: &Parents, conflict: &Conflict) -> Option<&'static str> {
    let around = [Some(conflict.place), parents.of(conflict.place)]
        .into_iter()
        .flatten()
        .filter_map(Part::as_expr);
    let is_triple =
        |it: ExprId| matches!(&tree.exprs[it].kind, Expr::Tuple(parts) if parts.len() > 2);
    let mut calls = around.filter_map(|it| as_call(tree, it));
    let is_found = calls.any(|(function, arguments)| {
        tree.name_of(function).is_some_and(|it| it == "snd") && is_triple(arguments[0])
    });
    is_found.then_some(
        "`(a, b, c)` is `(a, (b, c))`, so its `snd` is a pair; take it apart with a pattern",
    )
}

/// A value in a wrapping that its place does not expect.
fn about_wrapping(conflict: &Conflict, env: &Environment) -> Option<&'static str> {
    let (found, parts) = env.store.as_applied(conflict.found)?;
    let needed = env.store.head(conflict.needed)?;
    let holds_it =
        env.data[found].name == "Maybe" && env.store.head(*parts.first()?) == Some(needed);
    holds_it.then_some(
        "a `Maybe` may be `Nothing`; take it apart with `case`, or give a default with `fromMaybe`",
    )
}

/// A definition with fewer parameters than its signature has arrows, whose body is no function.
fn about_missing_parameters(checker: &Rechecker, conflict: &Conflict) -> Option<String> {
    let Role::Definition(binding, _) = checker.parents.effective_role(conflict.place) else {
        return None;
    };
    let (tree, store) = (checker.tree(), &checker.input.env.store);
    let (binder, written) =
        (&tree.binders[*tree.bindings[binding].binders().first()?], tree.bindings[binding].arity());
    let more = store.arity(conflict.needed);
    (binder.signature.is_some()
        && conflict.subject.is_none()
        && more > 0
        && store.arity(conflict.found) == 0)
        .then(|| {
            let takes = count(written + more, "argument");
            format!(
                "by its signature {} takes {takes}, but it is defined with {}",
                quote(&binder.name),
                count(written, "parameter")
            )
        })
}

/// A function that has not had all its arguments, where its result is needed.
fn about_missing_arguments(tree: &Tree, conflict: &Conflict, env: &Environment) -> Option<String> {
    let (place, store) =
        (conflict.place.as_expr().filter(|_| conflict.subject.is_none())?, &env.store);
    let (function, given) = match &tree.exprs[place].kind {
        Expr::Apply(function, arguments) => (*function, arguments.len()),
        _ => (place, 0),
    };
    let (_, result) =
        store.arrows(conflict.found).last().filter(|_| store.arity(conflict.needed) == 0)?;
    let would_fit =
        store.head(result).map_or(given > 0, |head| store.head(conflict.needed) == Some(head));
    let (name, takes) =
        (quote(tree.name_of(function)?), count(given + store.arity(conflict.found), "argument"));
    let given = if given == 0 { "none".into() } else { format!("only {given}") };
    would_fit.then(|| format!("{name} takes {takes}, but is given {given}"))
}

/// OCaml's `x :: xs`, which MinHS reads as `x` with the type `xs`.
pub fn double_colon(tree: &Tree, parents: &Parents, conflict: &Conflict) -> Option<(String, Edit)> {
    std::iter::once(conflict.place).chain(parents.ancestors(conflict.place)).take(3).find_map(|part| {
        let (head, signature) = match (parents.role(part), &tree.exprs[part.as_expr()?].kind) {
            (Role::Annotated(signature), _) => (part.as_expr()?, signature),
            (_, Expr::Annotated(head, signature)) => (*head, *signature),
            _ => return None,
        };
        let (TypeExpr::Var(name), span) = (&tree.types[signature].kind, tree.types[signature].span) else {
            return None;
        };
        tree.binders.iter().find(|(_, binder)| binder.name == *name && binder.scope.contains(span))?;
        let head_text = tree.one_line(Part::Expr(head), 40);
        let advice = format!("`::` gives a type; to put an element in front of a list, write `{head_text} : {name}`");
        Some((advice, foreign::single_colon(tree, tree.exprs[head].outer, signature)?))
    })
}
