//! `Pair`, `Inl` and `Inr`. Textbooks give each an introduction rule, so when one has all its
//! arguments, inference and its views use that rule rather than the constructor's scheme.

use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::types::environment::{Environment, Scope};
use crate::types::head::{PAIR, SUM};

/// A built-in constructor with all its arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum Introduction {
    /// `Pair a b`
    Pair,
    /// `Inl e`
    Inl,
    /// `Inr e`
    Inr,
}

impl Introduction {
    /// Which of them an expression is, if any.
    pub fn at(expr: ExprId, tree: &Tree, env: &Environment, scope: &Scope) -> Option<Introduction> {
        let Expr::Apply(function, arguments) = &tree.exprs[expr].kind else { return None };
        let Expr::Constructor(name) = &tree.exprs[*function].kind else { return None };
        let constructor = *scope.constructors.get(name).filter(|_| !scope.is_broken(tree, name))?;
        match (env.constructors[constructor].data, arguments.len()) {
            (PAIR, 2) => Some(Introduction::Pair),
            (SUM, 1) if env.data[SUM].constructors[0] == constructor => Some(Introduction::Inl),
            (SUM, 1) => Some(Introduction::Inr),
            _ => None,
        }
    }
}
