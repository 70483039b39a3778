//! From a flat chain of operands and operators to a tree.

use super::builder::Builder;
use crate::diagnostic::Code;
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::syntax::fixity::{Fixity, Grouping, NEGATION, declaration};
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
        if rest.is_empty() && first.minuses.is_empty() {
            return first.expr;
        }
        let mut pending: Vec<Pending> = first.minuses.into_iter().map(Pending::Negate).collect();
        let mut right = first.expr;
        for (operator, operand) in rest {
            let (precedence, grouping) = self.tree.fixity(operator);
            while let Some(earlier) = pending.pop_if(|earlier| {
                let theirs = if let Pending::Infix(other, _) = earlier {
                    self.tree.fixity(*other).0
                } else {
                    NEGATION
                };
                theirs > precedence
                    || (theirs == precedence
                        && !self.both_group(earlier, grouping, Grouping::Right))
            }) {
                right = match earlier {
                    Pending::Infix(other, _)
                        if self.tree.fixity(other).0 == precedence
                            && !self.both_group(&earlier, grouping, Grouping::Left) =>
                    {
                        self.ungrouped(other, operator)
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

    fn both_group(&self, earlier: &Pending, later: Grouping, side: Grouping) -> bool {
        later == side
            && matches!(earlier, Pending::Infix(operator, _) if self.tree.fixity(*operator).1 == side)
    }

    fn complete(&mut self, pending: Pending, right: ExprId) -> ExprId {
        let (kind, start) = match pending {
            Pending::Negate(sign) => (Expr::Negate(right), sign),
            Pending::Infix(operator, left) => {
                (Expr::Binary(operator, [left, right]), self.tree.exprs[left].outer)
            }
        };
        self.add(kind, start.to(self.tree.exprs[right].outer))
    }

    fn ungrouped(&mut self, first: ExprId, second: ExprId) -> ExprId {
        let name = |it| {
            Node::new(self.tree.name_of(it).cloned().unwrap_or_default(), self.tree.exprs[it].span)
        };
        self.ungroupable([
            (&name(first), self.tree.fixity(first)),
            (&name(second), self.tree.fixity(second)),
        ]);
        self.add(Expr::Anything, self.tree.exprs[first].span)
    }

    /// Reports two equally tight operators that do not group the same way.
    pub(super) fn ungroupable(
        &mut self,
        [(first, theirs), (second, own)]: [(&Node<Name>, Fixity); 2],
    ) {
        let is_comparison =
            |it: &Node<Name>| matches!(it.kind.as_str(), "==" | "/=" | "<" | "<=" | ">" | ">=");
        let label = |fixity| format!("this is `{}`", declaration(fixity));
        let error = if is_comparison(first) && is_comparison(second) {
            let error =
                self.error(Code::Syntax, second.span, "comparisons cannot be chained".into());
            let error = error.here("a second comparison").label(first.span, "the first");
            let mut between = self.tree.source.slice(first.span.to(second.span)).split_whitespace();
            let mut depth = 0;
            let is_joiner = |word: &&str| {
                depth += word.matches(['(', '[']).count() as i32
                    - word.matches([')', ']']).count() as i32;
                depth == 0 && ["and", "or"].contains(word)
            };
            error.advise(match between.find(is_joiner) {
                Some("or") => "write `||` for `or`, which takes a list",
                Some(_) => "write `&&` for `and`, which takes a list",
                None => "join two comparisons with `&&`, as in `a < b && b < c`",
            })
        } else {
            let message = format!(
                "{} cannot follow {} without brackets",
                quote(&second.kind),
                quote(&first.kind)
            );
            let error = self
                .error(Code::Syntax, second.span, message)
                .here(label(own))
                .label(first.span, label(theirs));
            error.advise("operators of one level mix only if all are `infixl`, or all `infixr`")
        };
        self.diagnostics.push(error);
    }
}
