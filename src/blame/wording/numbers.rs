//! What works on `Int` alone, where Haskell's works on more.

use crate::blame::search::Sort;
use crate::blame::search::conflict::Conflict;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::diagnostic::words::EQ_THROUGHOUT;
use crate::syntax::tree::*;
use crate::types::unify::Clash;

/// What to use for other types in place of one of the prelude's names.
fn alternative(name: &str) -> Option<String> {
    Some(match name {
        "==" => format!(
            "`==` compares only `Int`; write `eq`, which works at any type, or {EQ_THROUGHOUT}"
        ),
        "/=" => format!(
            "`/=` compares only `Int`; write `neq`, which works at any type, or {EQ_THROUGHOUT}"
        ),
        "<" | "<=" | ">" | ">=" | "min" | "max" => {
            format!("`{name}` compares only `Int`; `compare` works at any type")
        }
        "minimum" | "maximum" => {
            format!("`{name}` compares only `Int`; `{name}By compare` works at any type")
        }
        "succ" | "pred" => {
            format!("`{name}` takes only `Int`; for a `Char`, write `chr ({name} (ord c))`")
        }
        "read" => "`read` gives only `Int`".into(),
        "fromEnum" => {
            format!(
                "`{name}` is only for `Char`; for another type, write a clause for each constructor"
            )
        }
        _ => return None,
    })
}

/// Advice if such a name is behind a conflict. `cause` is the function that first asked for the needed type.
pub fn advice(
    checker: &Rechecker,
    conflict: &Conflict,
    cause: Option<ExprId>,
    ranked: &[Suspect],
) -> Option<String> {
    let (tree, store) = (checker.tree(), &checker.input.env.store);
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
    // The name may be the very part that has the wrong type, or be `read`, whose result does.
    let place = conflict.place.as_expr().filter(|_| found == Sort::Int);
    let callee = place
        .and_then(|it| tree.exprs[it].kind.function())
        .and_then(prelude_name)
        .filter(|&it| it == "read");
    let itself = place.and_then(prelude_name).or(callee);
    // Or it may ask for the type from afar, unless the trouble is only that a comparison gives `Bool`.
    let curing = ranked
        .iter()
        .filter(|it| it.failures_left == 0 && it.beside.is_empty() && found != Sort::Bool);
    let distant = curing
        .filter_map(|it| it.part.as_expr())
        .map(|it| tree.exprs[it].kind.function().unwrap_or(it));
    let passed = ranked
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
        .find_map(alternative)
        .filter(|_| needed != Sort::Function && found != Sort::Function)
}
