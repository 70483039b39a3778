//! Functions that lowering makes up: sections, partial applications, and built-in things used as
//! values.

use super::call::{Argument, Callee};
use super::{Lowerer, Position};
use crate::eval::frame::Slot;
use crate::eval::value::Tag;
use crate::eval::walker::data::construct;
use crate::eval::walker::subtree::{Subtree, field, local};
use crate::source::Span;
use crate::syntax::tree::{ExprId, Name};

impl Lowerer<'_> {
    /// `(op e)`: evaluates `e`, then waits for the left operand.
    pub(super) fn right_section(
        &mut self,
        operator: ExprId,
        right: ExprId,
        span: Span,
        at: Position,
    ) -> Subtree {
        let tag = self.program.add_tag(self.function_name(), 0);
        let mut fields = self.define(tag, 1, Vec::new(), 1, |this, at| {
            // Slot 1 has the left operand, and slot 2 the closure, which holds the right one.
            let operands = [local(1), field(2, 0)];
            this.call(this.callee(operator, 2), &operands.map(Argument::Ready), span, at)
        });
        self.with_operands(&[Argument::Expr(right)], at, |this, operands, at| {
            fields[0] = this.argument(&operands[0], at.inner());
            construct(tag, fields, at.free)
        })
    }

    /// A closure that holds the first arguments of a function whose arity is known, and waits for
    /// the rest.
    pub(super) fn partial(
        &mut self,
        function: ExprId,
        arity: usize,
        given: &[Argument],
        at: Position,
    ) -> Subtree {
        let tag = self.program.add_tag(self.tree.name_of(function).cloned().unwrap_or_default(), 0);
        let held = given.len() as u32;
        let awaited = (arity - given.len()) as Slot;
        let mut fields = self.as_library(|this| {
            this.define(tag, awaited as usize, Vec::new(), given.len(), |this, at| {
                let arguments = (0..held)
                    .map(|index| field(awaited + 1, index))
                    .chain((1..=awaited).map(local));
                let arguments: Vec<_> = arguments.map(Argument::Ready).collect();
                this.call(this.callee(function, arity), &arguments, Span::default(), at)
            })
        });
        fields.splice(..given.len(), self.arguments(given, at));
        construct(tag, fields, at.free)
    }

    /// Makes a function that only passes its arguments to a constructor or a built-in function, so
    /// that those can be used as values, as in `map Just xs`.
    pub(super) fn wrapper(&mut self, name: &Name, callee: Callee, arity: usize) -> Tag {
        let tag = self.program.add_tag(name.clone(), 0);
        let outer = std::mem::take(&mut self.enclosing);
        self.as_library(|this| {
            this.define(tag, arity, Vec::new(), 0, |this, at| {
                let arguments: Vec<_> =
                    (1..=arity as Slot).map(|slot| Argument::Ready(local(slot))).collect();
                this.call(callee, &arguments, Span::default(), at)
            })
        });
        self.enclosing = outer;
        tag
    }

    /// Lowers code that the user did not write, so that its errors are reported where it is called.
    fn as_library<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let was_library = std::mem::replace(&mut self.unit.is_library, true);
        let lowered = lower(self);
        self.unit.is_library = was_library;
        lowered
    }
}
