//! Builds the tree for a chain of operators, in an expression or in a pattern.

use super::builder::Builder;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::fixity::{Fixity, Grouping, NEGATION, UNDECLARED, at_level, declaration};
use crate::syntax::precedence::{Link, group};
use crate::syntax::scan::{Depth, words};
use crate::syntax::tree::*;

/// An operand, with the minus signs in front of it.
pub struct Operand {
    /// Where each sign is.
    pub minuses: Vec<Span>,
    /// The operand.
    pub expr: ExprId,
}

impl Builder<'_> {
    /// Groups the expression `first op a op b …`.
    pub(super) fn operators(&mut self, first: Operand, rest: Vec<(Node<Name>, Operand)>) -> ExprId {
        // Nearly every expression is `a` or `a + b`, which need no grouping.
        match (&first.minuses[..], &rest[..]) {
            ([], []) => first.expr,
            ([], [(operator, right)]) if right.minuses.is_empty() => {
                self.operation(Link::Infix(first.expr, operator.clone()), right.expr)
            }
            _ => self.chain(first, rest),
        }
    }

    fn chain(&mut self, first: Operand, rest: Vec<(Node<Name>, Operand)>) -> ExprId {
        let negation = |sign| {
            (Link::Prefix(Node::new(Name::new_static("-"), sign)), (NEGATION, Grouping::Left))
        };
        let mut links: Vec<_> = first.minuses.into_iter().map(negation).collect();
        let mut last = first.expr;
        for (operator, operand) in rest {
            let fixity = self.fixity_or(UNDECLARED, &operator);
            links.push((Link::Infix(last, operator), fixity));
            links.extend(operand.minuses.into_iter().map(negation));
            last = operand.expr;
        }

        let grouped = group(links, last, |link, right| self.operation(link, right));
        if let Some(operators) = grouped.clash {
            self.report_clash(operators, UNDECLARED);
            // Whatever type errors this grouping has, the user did not make them.
            self.tree.exprs[grouped.whole].kind = Expr::Anything;
        }
        grouped.whole
    }

    fn operation(&mut self, link: Link<ExprId, Node<Name>>, right: ExprId) -> ExprId {
        let (kind, start) = match link {
            Link::Prefix(sign) => (Expr::Negate(right), sign.span),
            Link::Infix(left, operator) => {
                let operator = self.named_expr(operator);
                (Expr::Binary(operator, [left, right]), self.tree.exprs[left].outer)
            }
        };
        self.add(kind, start.to(self.tree.exprs[right].outer))
    }

    /// Groups the pattern ``p : q `C` r``.
    pub(super) fn infix_pattern(
        &mut self,
        first: PatternId,
        rest: Vec<(Node<Name>, PatternId)>,
    ) -> PatternId {
        if rest.is_empty() {
            return first;
        }
        // As in Haskell, a constructor with no declared fixity is tighter than `:`.
        let undeclared = at_level(9, Grouping::Left);
        let mut links = Vec::new();
        let mut last = first;
        for (constructor, operand) in rest {
            let fixity = self.fixity_or(undeclared, &constructor);
            links.push((Link::Infix(last, constructor), fixity));
            last = operand;
        }

        let patterns = &mut self.tree.patterns;
        let grouped = group(links, last, |link, right| {
            let Link::Infix(left, constructor) = link else { return right };
            let span = patterns[left].outer.to(patterns[right].outer);
            patterns.add(Node::new(Pattern::Constructor(constructor.kind, vec![left, right]), span))
        });
        if let Some(constructors) = grouped.clash {
            self.report_clash(constructors, undeclared);
        }
        grouped.whole
    }

    fn fixity_or(&self, undeclared: Fixity, operator: &Node<Name>) -> Fixity {
        self.tree.given_fixity(&operator.kind).unwrap_or(undeclared)
    }

    /// Reports two equally tight operators that do not group the same way.
    fn report_clash(&mut self, [first, second]: [Node<Name>; 2], undeclared: Fixity) {
        let is_comparison =
            |it: &Node<Name>| matches!(it.kind.as_str(), "==" | "/=" | "<" | "<=" | ">" | ">=");
        let error = if is_comparison(&first) && is_comparison(&second) {
            self.chained_comparisons(first.span, second.span)
        } else {
            let label = |it| format!("this is `{}`", declaration(self.fixity_or(undeclared, it)));
            let message = format!(
                "{} cannot follow {} without brackets",
                quote(&second.kind),
                quote(&first.kind)
            );
            self.error(Code::Syntax, second.span, message)
                .here(label(&second))
                .label(first.span, label(&first))
                .advise("operators of one level mix only if all are `infixl`, or all `infixr`")
        };
        self.diagnostics.push(error);
    }

    /// The error for `a < b < c`, and for `a < b and c < d`, where `and` was taken for an argument.
    fn chained_comparisons(&self, first: Span, second: Span) -> Diagnostic {
        let mut depth = Depth::default();
        let joiner = words(self.tree.source.slice(first.to(second)))
            .find(|&(token, word)| depth.pass(token) == 0 && matches!(word, "and" | "or"));
        let advice = match joiner {
            Some((_, "or")) => "write `||` for `or`, which takes a list",
            Some(_) => "write `&&` for `and`, which takes a list",
            None => "join two comparisons with `&&`, as in `a < b && b < c`",
        };
        self.error(Code::Syntax, second, "comparisons cannot be chained".into())
            .here("a second comparison")
            .label(first, "the first")
            .advise(advice)
    }
}
