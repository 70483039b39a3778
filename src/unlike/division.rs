//! `/` beside `fromIntegral`, which gives a fraction in Haskell.

use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::syntax::tree::*;

/// Warns of each such division.
pub fn warnings(tree: &Tree) -> Vec<Diagnostic> {
    if !tree.source.text().contains("fromIntegral") {
        return Vec::new();
    }
    let is_outer = |expr: ExprId, wanted: &str| tree.outer_name(expr) == Some(wanted);
    // In Haskell, a fraction makes one of each sum or product that it is in.
    let is_converted = |&operand: &ExprId| {
        let mut pending = vec![operand];
        let terms = std::iter::from_fn(|| {
            let term = pending.pop()?;
            if let Expr::Binary(operator, operands) = tree.exprs[term].kind {
                pending.extend(
                    operands
                        .into_iter()
                        .filter(|_| ["+", "-", "*", "$"].iter().any(|it| is_outer(operator, it))),
                );
            }
            Some(tree.exprs[term].kind.function().unwrap_or(term))
        });
        terms.take(super::MOST).any(|function| is_outer(function, "fromIntegral"))
    };
    let warning = |(_, node): (_, &Node<Expr>)| {
        let Expr::Binary(operator, operands) = node.kind else { return None };
        (is_outer(operator, "/") && operands.iter().any(is_converted)).then_some(())?;
        let sign = tree.exprs[operator].span;
        let warning = Diagnostic::new(
            Code::UnlikeHaskell,
            &tree.source,
            sign,
            "this division drops its remainder",
        );
        let warning = warning
            .here("Haskell would give a fraction")
            .advise("MinHS has whole numbers only; write `quot` if that is what you mean");
        let is_hidden = tree.binders.iter().any(|(_, binder)| binder.name == "quot");
        Some(if is_hidden {
            warning
        } else {
            warning.fix("keep its meaning: write `quot`", [Edit::replace(sign, "`quot`")])
        })
    };
    tree.exprs.iter().filter_map(warning).take(super::MOST).collect()
}
