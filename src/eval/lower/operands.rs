//! Lowering the operands and bindings whose values a node waits for. If the native stack cannot
//! grow, each that could make a call is computed first, by a `Sequence`: see `walker::sequence`.

use super::call::Argument;
use super::clause::Prefix;
use super::{Lowerer, Position};
use crate::eval::frame::{CallSite, Slot};
use crate::eval::walker::assign::binding;
use crate::eval::walker::leaf::Local;
use crate::eval::walker::sequence::sequence;
use crate::eval::walker::subtree::{Subtree, local};

impl Lowerer<'_> {
    /// Lowers `then`, which uses some arguments as operands. If the stack cannot grow, `then` is
    /// given leaves that hold their values, and the position after those.
    pub(super) fn with_operands(
        &mut self,
        arguments: &[Argument],
        at: Position,
        then: impl FnOnce(&mut Self, &[Argument], Position) -> Subtree,
    ) -> Subtree {
        if !self.program.has_fixed_stack {
            return then(self, arguments, at);
        }
        let mut computed = Vec::new();
        let mut leaves = Vec::new();
        for argument in arguments {
            let here = at.above(computed.len());
            leaves.push(Argument::Ready(match self.argument(argument, here.inner()) {
                code @ Subtree::Other(_) => {
                    computed.push(code);
                    local(here.free)
                }
                leaf => leaf,
            }));
        }
        let rest = then(self, &leaves, at.above(computed.len()));
        if computed.is_empty() { rest } else { sequence(at.free, computed, rest, None) }
    }

    /// The same for one operand that is lowered already.
    pub(super) fn with_operand(
        &self,
        operand: Subtree,
        at: Position,
        then: impl FnOnce(Subtree) -> Subtree,
    ) -> Subtree {
        match operand {
            Subtree::Other(_) if self.program.has_fixed_stack => {
                sequence(at.free, vec![operand], then(local(at.free)), None)
            }
            _ => then(operand),
        }
    }

    /// The code that puts a value in a slot. `site` is given for a binding that the user wrote.
    pub(super) fn assign(&self, slot: Slot, value: Subtree, site: Option<CallSite>) -> Prefix {
        match self.program.has_fixed_stack {
            true => Box::new(move |rest| sequence(slot, vec![value], rest, site)),
            false => Box::new(move |rest| binding(slot, value, rest, site)),
        }
    }

    /// Puts the value of `code` in a slot, unless it is in one already. Then lowers `then`, which
    /// is given that slot and the position after it.
    pub(super) fn in_slot(
        &mut self,
        code: Subtree,
        at: Position,
        then: impl FnOnce(&mut Self, Slot, Position) -> Subtree,
    ) -> Subtree {
        match code {
            Subtree::Local(Local(slot)) => then(self, slot, at),
            value => self.assign(at.free, value, None)(then(self, at.free, at.above(1))),
        }
    }
}
