//! From a flat chain of operands and operators to a tree.

use super::builder::Builder;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::fixity::{Grouping, NEGATION, fixity};
use crate::syntax::tree::*;

/// An operand, with the minus signs in front of it.
pub struct Operand {
    /// Where each sign is.
    pub minuses: Vec<Span>,
    /// The operand.
    pub expr: ExprId,
}

/// An operator that waits for its right operand to be complete.
enum Pending {
    Negate(Span),
    Infix(ExprId, ExprId),
}

impl Builder<'_> {
    /// Groups `first op a op b …` by precedence, as a shunting yard does.
    pub(super) fn operators(&mut self, first: Operand, rest: Vec<(ExprId, Operand)>) -> ExprId {
        let mut pending: Vec<Pending> = first.minuses.into_iter().map(Pending::Negate).collect();
        let mut right = first.expr;
        for (operator, operand) in rest {
            let (precedence, grouping) = self.fixity_of(operator);
            while let Some(earlier) = pending.pop_if(|earlier| {
                let theirs = if let Pending::Infix(other, _) = earlier { self.fixity_of(*other).0 } else { NEGATION };
                theirs > precedence || (theirs == precedence && grouping != Grouping::Right)
            }) {
                right = match earlier {
                    Pending::Infix(other, _) if self.fixity_of(other) == (precedence, Grouping::Neither) => {
                        self.chained_comparison(other, operator)
                    }
                    _ => self.complete(earlier, right),
                };
            }
            pending.push(Pending::Infix(operator, right));
            pending.extend(operand.minuses.into_iter().map(Pending::Negate));
            right = operand.expr;
        }
        pending.into_iter().rev().fold(right, |right, earlier| self.complete(earlier, right))
    }

    fn fixity_of(&self, operator: ExprId) -> (u8, Grouping) {
        fixity(self.tree.name_of(operator).map_or("", |name| name))
    }

    fn complete(&mut self, pending: Pending, right: ExprId) -> ExprId {
        let (kind, start) = match pending {
            Pending::Negate(sign) => (Expr::Negate(right), sign),
            Pending::Infix(operator, left) => (Expr::Binary(operator, [left, right]), self.tree.exprs[left].outer),
        };
        self.add(kind, start.to(self.tree.exprs[right].outer))
    }

    fn chained_comparison(&mut self, first: ExprId, second: ExprId) -> ExprId {
        let (first, second) = (self.tree.exprs[first].span, self.tree.exprs[second].span);
        let error = self.error(Code::Syntax, second, "comparisons cannot be chained".into());
        let error = error.here("a second comparison").label(first, "the first");
        self.diagnostics.push(error.advise("join two comparisons with `&&`, as in `a < b && b < c`"));
        self.add(Expr::Anything, first)
    }
}
