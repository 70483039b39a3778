//! Calls that need not be made. A function such as `head`, `fst`, `null` or `not` is recognised by
//! the shape of its code, whoever wrote it, and its one test is done where it is called.

use super::Lowerer;
use crate::eval::code::{Code, Link, Operand, Slot};
use crate::eval::value::{Tag, Value};

/// The slot of the only argument of a function.
const ARGUMENT: Slot = 1;

impl Lowerer<'_> {
    /// The quickest operand for some code.
    pub(super) fn as_operand(&self, code: Link) -> Operand {
        match &*code {
            Code::Call(function, row, _)
                if let ([Operand::Local(slot)], Some((tag, index))) =
                    (&row.operands[..], self.selected_by(*function)) =>
            {
                Operand::Select { slot: *slot, tag, index, otherwise: code }
            }
            _ => code.into(),
        }
    }

    /// The constructor and field that a function returns, if its first clause does just that.
    fn selected_by(&self, function: Tag) -> Option<(Tag, u32)> {
        match &*self.program.shape(function).body {
            Code::Match { subject: ARGUMENT, tag, at, then, .. } if let Code::Local(slot) = **then => {
                Some((*tag, slot.checked_sub(*at)?))
            }
            _ => None,
        }
    }

    /// If a function only compares its argument with a constant: that constant, and whether equal means `True`.
    pub(super) fn tested_by(&self, function: Tag) -> Option<(Value, bool)> {
        match &*self.program.shape(function).body {
            Code::IfSame { subject: Operand::Local(ARGUMENT), value, then, otherwise } => match (&**then, &**otherwise)
            {
                (Code::Constant(yes), Code::Constant(no)) if yes != no => Some((*value, *yes == Value::TRUE)),
                _ => None,
            },
            _ => None,
        }
    }
}
