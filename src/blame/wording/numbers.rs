//! What works on `Int` alone, where Haskell's works on more.

use crate::blame::search::Sort;
use crate::blame::search::conflict::Conflict;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::diagnostic::words::EQ_THROUGHOUT;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::head::INT;
use crate::types::unify::Clash;

/// What to use for other types in place of one of the prelude's names.
fn alternative(name: &str) -> Option<String> {
    Some(match name {
        "==" => format!("`==` compares only `Int`; write `eq`, which works at any type, or {EQ_THROUGHOUT}"),
        "/=" => format!("`/=` compares only `Int`; write `neq`, which works at any type, or {EQ_THROUGHOUT}"),
        "<" | "<=" | ">" | ">=" | "min" | "max" => format!("`{name}` compares only `Int`; `compare` works at any type"),
        "minimum" | "maximum" => format!("`{name}` compares only `Int`; `{name}By compare` works at any type"),
        "succ" | "pred" => format!("`{name}` takes only `Int`; for a `Char`, write `chr ({name} (ord c))`"),
        "read" => "`read` gives only `Int`".into(),
        "fromEnum" | "toEnum" => {
            format!("`{name}` is only for `Char`; for another type, write a clause for each constructor")
        }
        _ => return None,
    })
}

/// Advice if such a name is behind a conflict. `cause` is the function that first asked for the needed type.
pub fn advice(checker: &Rechecker, conflict: &Conflict, cause: Option<ExprId>, ranked: &[Suspect]) -> Option<String> {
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
    let function = |part: Part| part.as_expr().map(|expr| tree.exprs[expr].kind.function().unwrap_or(expr));
    let curing =
        ranked.iter().filter(|it| it.failures_left == 0 && it.beside.is_empty()).filter_map(|it| function(it.part));
    let prelude_name =
        |expr: ExprId| if let Expr::Var(name, None) = &tree.exprs[expr].kind { Some(name.as_str()) } else { None };
    let sorts = [left, right].map(|side| Sort::of(store, side));
    let is_sum_of_text = store.head(conflict.needed) == Some(INT) && Sort::of(store, conflict.found) == Sort::String;
    if is_sum_of_text && own.into_iter().chain(cause).filter_map(prelude_name).any(|name| name == "+") {
        return Some("`+` adds numbers; `++` joins lists and strings, and `show` makes text of a number".into());
    }
    let is_involved = |name: &&str| sorts.contains(if name.ends_with("Enum") { &Sort::Char } else { &Sort::Int });
    let names = own.into_iter().chain(cause).chain(curing).filter_map(prelude_name);
    names.filter(is_involved).find_map(alternative).filter(|_| !sorts.contains(&Sort::Function))
}
