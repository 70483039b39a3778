//! Functions that lowering makes up: sections, partial applications, and built-in things used as values.

use super::call::{Callee, Term};
use super::{At, Lowerer};
use crate::eval::frame::Slot;
use crate::eval::value::Tag;
use crate::eval::walker::Code;
use crate::eval::walker::data::construct;
use crate::eval::walker::leaf::{field, local};
use crate::source::Span;
use crate::syntax::tree::{ExprId, Name};

impl Lowerer<'_> {
    /// `(op e)`: evaluates `e`, then waits for the left operand.
    pub(super) fn right_section(
        &mut self,
        operator: ExprId,
        right: ExprId,
        span: Span,
        at: At,
    ) -> Code {
        let tag = self.program.add_shape(self.function_name(), 0);
        let mut fields = self.define(tag, 1, Vec::new(), 1, |this, at| {
            let operands = [local(1), field(2, 0)];
            this.call(this.callee(operator, 2), &operands.map(Term::Ready), span, at)
        });
        fields[0] = self.expr(right, at.inner());
        construct(tag, fields, at.free)
    }

    /// A closure that holds the first arguments of a function whose arity is known, and waits for the rest.
    pub(super) fn partial(
        &mut self,
        function: ExprId,
        arity: usize,
        given: &[Term],
        at: At,
    ) -> Code {
        let tag =
            self.program.add_shape(self.tree.name_of(function).cloned().unwrap_or_default(), 0);
        let (held, awaited) = (given.len() as u32, (arity - given.len()) as Slot);
        let mut fields = self.as_library(|this| {
            this.define(tag, awaited as usize, Vec::new(), given.len(), |this, at| {
                let arguments = (0..held)
                    .map(|index| field(awaited + 1, index))
                    .chain((1..=awaited).map(local));
                let arguments: Vec<_> = arguments.map(Term::Ready).collect();
                this.call(this.callee(function, arity), &arguments, Span::default(), at)
            })
        });
        fields.splice(..given.len(), self.row(given, at));
        construct(tag, fields, at.free)
    }

    /// A function that passes its arguments to something which is no function at run time.
    pub(super) fn wrapper(&mut self, name: &Name, callee: Callee, arity: usize) -> Tag {
        let (tag, outer) =
            (self.program.add_shape(name.clone(), 0), std::mem::take(&mut self.frames));
        self.as_library(|this| {
            this.define(tag, arity, Vec::new(), 0, |this, at| {
                let arguments: Vec<_> =
                    (1..=arity as Slot).map(|slot| Term::Ready(local(slot))).collect();
                this.call(callee, &arguments, Span::default(), at)
            })
        });
        self.frames = outer;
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
