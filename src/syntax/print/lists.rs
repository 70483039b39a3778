//! Writes what is between the brackets of a range or a comprehension.

use super::{ATOM, OPERAND, Printer};
use crate::syntax::tree::{BindingId, Expr, ExprId, Qualifier};

impl Printer<'_> {
    pub(super) fn range(&mut self, bounds: &[ExprId]) {
        let Some((&last, firsts)) = bounds.split_last() else { return };
        self.joined(firsts, ", ", |this, bound| this.expr(bound, OPERAND));
        self.put(" .. ");
        self.expr(last, OPERAND);
    }

    /// A comprehension stays on one line, since indentation means nothing inside brackets.
    pub(super) fn comprehension(&mut self, element: ExprId, qualifiers: &[Qualifier]) {
        let outer = self.indent.take();
        self.expr(element, if self.ends_in_case(element) { OPERAND } else { 0 });
        self.put(" | ");
        self.joined(&Vec::from_iter(qualifiers), ", ", |this, qualifier| match qualifier {
            Qualifier::Generator(pattern, list) => {
                this.pattern(*pattern, 0);
                this.put(" <- ");
                this.expr(*list, 0);
            }
            Qualifier::Guard(condition) => {
                this.expr(*condition, if this.has_arrow(*condition) { ATOM } else { 0 })
            }
            Qualifier::Let(block) if this.is_one_item(block) => {
                this.between("let ", "", |this| this.block(block))
            }
            Qualifier::Let(block) => this.between("let { ", " }", |this| this.block(block)),
        });
        self.indent = outer;
    }

    /// Whether a condition starts `a <- b`, with a user's operator, and so looks like a generator.
    fn has_arrow(&self, mut condition: ExprId) -> bool {
        while let Expr::Binary(operator, [left, _]) = self.tree.exprs[condition].kind {
            if self.name(operator) == "<-" {
                return true;
            }
            condition = left;
        }
        false
    }

    /// Whether a block is written with no `;`, so that it needs no braces.
    fn is_one_item(&self, block: &[BindingId]) -> bool {
        let binding = &self.tree.bindings[block[0]];
        let has_signature =
            binding.binders().iter().any(|&it| self.decorations.signature(self.tree, it).is_some());
        block.len() == 1 && binding.clauses.len() == 1 && !has_signature
    }
}
