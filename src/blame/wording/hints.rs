//! The ideas of Hindley–Milner that people trip on, explained where they apply.

use crate::blame::search::conflict::Conflict;
use crate::blame::search::roles::{Parents, Role};
use crate::blame::search::suspects::Suspect;
use crate::diagnostic::words::{count, quote};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::head::{INT, LIST};
use crate::types::unify::Clash;

/// A signature that is too general.
pub fn about_rigid(conflict: &Conflict, env: &Environment) -> Option<String> {
    let rigid =
        conflict.rigid(env).and_then(|variable| env.store.name(env.store.resolve(variable))).map(|name| quote(name));
    let name_of = |side| env.store.name(env.store.resolve(side));
    match (conflict.clash, rigid) {
        (Clash::Different(left, right), Some(name)) if name_of(left) == name_of(right) => Some(format!(
            "each signature has its own {name}, so these two differ; to share one, start the outer signature with `forall`"
        )),
        (Clash::Escape(_), Some(name)) => Some(format!(
            "a signature's variables are its own; to mean the {name} of an enclosing signature, start that one with `forall`. Or write `_` and let it be inferred"
        )),
        (_, Some(name)) => Some(format!(
            "whoever uses a definition chooses its {name}, so the definition cannot assume what it is; make the signature more specific, or leave it out"
        )),
        _ => None,
    }
}

/// A function that is not generalised, used at two types.
pub fn about_uses(tree: &Tree, parents: &Parents, ranked: &[Suspect]) -> Option<String> {
    let called = |suspect: &Suspect| match (&tree.exprs[suspect.part.as_expr()?].kind, parents.role(suspect.part)) {
        (Expr::Var(_, Some(binder)), Role::Function(_))
            if suspect.sorts[0] == "function" && suspect.surplus_arrows == 0 =>
        {
            Some((*binder, suspect.part))
        }
        _ => None,
    };
    let calls: Vec<(BinderId, Part)> = ranked.iter().filter_map(called).collect();
    let is_near_blamed =
        |call: Part| parents.of(call).is_some_and(|call| tree.span(call).contains(tree.span(ranked[0].part)));
    let is_called_twice = |binder| calls.iter().filter(|(other, _)| *other == binder).count() > 1;
    let &(binder, call) = calls.iter().find(|&&(binder, call)| is_called_twice(binder) && is_near_blamed(call))?;
    let name = quote(&tree.binders[binder].name);
    match tree.binders[binder].binding {
        None => Some(format!(
            "{name} is a parameter, so it has one type in the whole function; only a name bound by `let` or at the top level can be used at several"
        )),
        Some(binding)
            if tree.bindings[binding].span().contains(tree.span(call)) && tree.binders[binder].signature.is_none() =>
        {
            Some(format!("inside its own definition {name} has one type; to call it at several, give it a signature"))
        }
        Some(_) => None,
    }
}

/// Forms that work on `Int` alone, where Haskell's work on more.
pub fn about_numbers(tree: &Tree, parents: &Parents, conflict: &Conflict, env: &Environment) -> Option<&'static str> {
    let kind = |part: Part| part.as_expr().map(|expr| &tree.exprs[expr].kind);
    match parents.role(conflict.place) {
        _ if matches!(kind(conflict.place)?, Expr::Negate(_)) && env.store.arity(conflict.needed) > 0 => {
            Some("`(- 1)` is minus one, not a section; write `\\n -> n - 1`")
        }
        _ if env.store.head(conflict.needed) != Some(INT) => None,
        Role::Number if matches!(kind(parents.of(conflict.place)?)?, Expr::Range(..)) => Some(
            "a range is of `Int`, unless a bound is a character such as `'a'`; `charsFromTo` takes any two `Char`s",
        ),
        Role::Operand(operator, _) => match tree.name_of(operator)?.as_str() {
            "==" | "/=" => Some("`==` and `/=` compare only `Int`; `eq` and `neq` work at any type"),
            "<" | "<=" | ">" | ">=" => {
                Some("comparisons take only `Int`; `compare` works at any type, and `ord` gives the code of a `Char`")
            }
            "+" if env.store.head(conflict.found) == Some(LIST) => {
                Some("`+` adds numbers; `++` joins lists and strings, and `show` makes text of a number")
            }
            _ => None,
        },
        _ => None,
    }
}

/// A value in a wrapping that its place does not expect.
pub fn about_wrapping(tree: &Tree, conflict: &Conflict, env: &Environment) -> Option<&'static str> {
    let (found, parts) = env.store.as_applied(conflict.found)?;
    let needed = env.store.head(conflict.needed)?;
    match tree.exprs[conflict.place.as_expr()?].kind {
        Expr::Tuple(_) if needed == LIST => Some("round brackets make a tuple; a list has square ones"),
        _ if env.data[found].name == "Maybe"
            && parts.first().and_then(|&part| env.store.head(part)) == Some(needed) =>
        {
            Some("a `Maybe` may be `Nothing`; take it apart with `case`, or give a default with `fromMaybe`")
        }
        _ => None,
    }
}

/// A function named where its result is needed.
pub fn about_unapplied(tree: &Tree, conflict: &Conflict, env: &Environment) -> Option<String> {
    let (name, store) = (tree.name_of(conflict.place.as_expr()?)?, &env.store);
    let (_, result) = store.arrows(conflict.found).last()?;
    let would_fit = store.head(result).is_some_and(|head| store.head(conflict.needed) == Some(head));
    would_fit
        .then(|| format!("{} takes {}, but is given none", quote(name), count(store.arity(conflict.found), "argument")))
}

/// OCaml's `x :: xs`, which MinHS reads as `x` with the type `xs`.
pub fn double_colon(tree: &Tree, parents: &Parents, conflict: &Conflict) -> Option<String> {
    std::iter::once(conflict.place).chain(parents.ancestors(conflict.place)).take(3).find_map(|part| {
        let Role::Annotated(signature) = parents.role(part) else { return None };
        let (TypeExpr::Var(name), span) = (&tree.types[signature].kind, tree.types[signature].span) else {
            return None;
        };
        let is_value = tree.binders.iter().any(|(_, binder)| binder.name == *name && binder.scope.contains(span));
        is_value.then(|| {
            format!(
                "`::` gives a type; to put an element in front of a list, write `{} : {name}`",
                tree.one_line(part, 40)
            )
        })
    })
}
