//! `/` beside `fromIntegral`, which gives a fraction in Haskell.

use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::syntax::tree::*;

/// The most divisions that are warned of.
const MOST_WARNINGS: usize = 100;
/// The most terms of an operand that are looked at.
const MOST_TERMS: usize = 100;

/// Warns of each such division.
pub fn warnings(tree: &Tree) -> Vec<Diagnostic> {
    if !tree.source.text().contains("fromIntegral") {
        return Vec::new();
    }
    let is_quot_hidden = tree.binders.iter().any(|(_, binder)| binder.name == "quot");
    let warning = |(_, node): (_, &Node<Expr>)| {
        let Expr::Binary(operator, operands) = node.kind else { return None };
        if tree.outer_name(operator) != Some("/")
            || !operands.iter().any(|&it| is_fraction(tree, it))
        {
            return None;
        }
        let sign = tree.exprs[operator].span;
        let message = "this division drops its remainder";
        let warning = Diagnostic::new(Code::UnlikeHaskell, &tree.source, sign, message)
            .here("Haskell would give a fraction")
            .advise("MinHS has whole numbers only; write `quot` if that is what you mean");
        if is_quot_hidden {
            return Some(warning);
        }
        Some(warning.fix("keep its meaning: write `quot`", [Edit::replace(sign, "`quot`")]))
    };
    tree.exprs.iter().filter_map(warning).take(MOST_WARNINGS).collect()
}

/// Whether Haskell would take an operand for a fraction: it is a call of `fromIntegral`, or a sum
/// or a product with one in it.
fn is_fraction(tree: &Tree, operand: ExprId) -> bool {
    let mut pending = vec![operand];
    for _ in 0..MOST_TERMS {
        let Some(term) = pending.pop() else { break };
        let kind = &tree.exprs[term].kind;
        match (tree.outer_name(kind.function().unwrap_or(term)), kind) {
            (Some("fromIntegral"), _) => return true,
            (Some("+" | "-" | "*" | "$"), Expr::Binary(_, operands)) => pending.extend(operands),
            _ => {}
        }
    }
    false
}
