//! Advice on the names that take only `Int` in MinHS, and more types in Haskell.

use crate::blame::search::conflict::Conflict;
use crate::blame::search::kinds::Sort;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::syntax::tree::*;
use crate::types::unify::Clash;

/// What to use for other types in place of one of the prelude's names.
fn alternative(name: &str, is_of_char: bool) -> Option<String> {
    Some(match name {
        "==" => "`==` compares only `Int`; `eq` works at any type".into(),
        "/=" => "`/=` compares only `Int`; `neq` works at any type".into(),
        "<" | "<=" | ">" | ">=" | "min" | "max" => {
            format!("`{name}` compares only `Int`; `compare` works at any type")
        }
        "minimum" | "maximum" => {
            format!("`{name}` compares only `Int`; `{name}By compare` works at any type")
        }
        "succ" | "pred" if is_of_char => {
            format!("`{name}` takes only `Int`; for a `Char`, write `chr ({name} (ord c))`")
        }
        "succ" | "pred" => format!("`{name}` takes only `Int`"),
        "read" => "`read` gives only `Int`".into(),
        "fromEnum" => "`fromEnum` is only for `Char`; for another type, write a clause for each \
                       constructor"
            .into(),
        _ => return None,
    })
}

/// Advice if such a name is behind a conflict. `cause` is the function that first needed the
/// needed type.
pub fn advice(
    checker: &Rechecker,
    conflict: &Conflict,
    cause: Option<ExprId>,
    suspects: &[Suspect],
) -> Option<String> {
    let tree = checker.tree();
    let store = &checker.program.env.store;
    let is_negation = |expr: ExprId| matches!(tree.exprs[expr].kind, Expr::Negate(_));
    if conflict.place.as_expr().is_some_and(is_negation) && store.arity(conflict.needed) > 0 {
        return Some("`(- 1)` is minus one, not a section; write `\\n -> n - 1`".into());
    }
    let Clash::Different(left, right) = conflict.clash else { return None };
    let own = match checker.parents.role(conflict.place) {
        Role::Operand(function, _) | Role::Argument(function, ..) => Some(function),
        _ => None,
    };
    let prelude_name = |expr| tree.outer_name(expr);
    let [needed, found] = [left, right].map(|side| Sort::of(store, side));
    let demanding = || own.into_iter().chain(cause).filter_map(prelude_name);
    if (needed, Sort::of(store, conflict.found)) == (Sort::Int, Sort::String)
        && demanding().any(|name| name == "+")
    {
        return Some(
            "`+` adds numbers; `++` joins lists and strings, and `show` makes text of a number"
                .into(),
        );
    }
    if let Some(name @ ("min" | "max")) = own.and_then(prelude_name)
        && matches!(found, Sort::List | Sort::Pair)
    {
        return Some(format!(
            "`{name}` takes two numbers, one after the other; `{name}imum` takes a list"
        ));
    }
    // The name may be the very part that has the wrong type, or be `read`, whose result does.
    let place = conflict.place.as_expr().filter(|_| found == Sort::Int);
    let callee = place
        .and_then(|it| tree.exprs[it].kind.function())
        .and_then(prelude_name)
        .filter(|&it| it == "read");
    let itself = place.and_then(prelude_name).or(callee);
    // Or it may be a suspect elsewhere, unless the trouble is only that a comparison gives `Bool`.
    let curing =
        suspects.iter().filter(|it| it.failures_left == 0 && it.is_whole() && found != Sort::Bool);
    let distant = curing
        .filter_map(|it| it.part.as_expr())
        .map(|it| tree.exprs[it].kind.function().unwrap_or(it));
    let passed = suspects
        .iter()
        .filter(|it| matches!(checker.parents.role(it.part), Role::Argument(..)))
        .filter_map(|it| it.part.as_expr());
    let asks_for_it = |name: &&str| {
        needed == if *name == "fromEnum" { Sort::Char } else { Sort::Int } && *name != "read"
    };
    let names =
        demanding().chain(distant.chain(passed).filter_map(prelude_name)).filter(asks_for_it);
    itself
        .into_iter()
        .chain(names)
        .find_map(|name| alternative(name, [needed, found].contains(&Sort::Char)))
        .filter(|_| needed != Sort::Function && found != Sort::Function)
}
