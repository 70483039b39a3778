//! The nodes of built-in functions.

use super::leaf::{Constant, Local, Offset};
use super::operands::{Values, with_operands};
use super::row::let_all;
use super::{Assignments, Children, Code, Operand, Operands, action, specialise};
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::number::Operation;
use crate::eval::primitive::Primitive;
use crate::eval::value::Value;

/// `operation` is a closure so that each operator gets code of its own, with no test of which it is.
struct Arithmetic<L, R, F> {
    operands: Operands<L, R>,
    operation: F,
    details: Details,
}

impl<L: Operand, R: Operand, F: Fn() -> Operation + Send + Sync + 'static> Operand
    for Arithmetic<L, R, F>
{
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let [left, right] = self.operands.values(machine, frame)?;
        match (self.operation)().on_words(left, right) {
            Some(result) => Ok(result),
            None => on_bigs(&self.details, machine, frame, left, right),
        }
    }
}

/// The operation, its first free slot and its place.
type Details = (Operation, Slot, Site);

#[cold]
#[inline(never)]
fn on_bigs<'p>(
    details: &Details,
    machine: &mut Machine<'p>,
    frame: Frame<'p>,
    left: Value,
    right: Value,
) -> Outcome {
    let &(operation, free, site) = details;
    let result = machine.big_arithmetic(operation, left, right);
    let number = result.map_err(|trouble| machine.fail(trouble, frame.site(site)))?;
    machine.integer(number, frame, free)
}

/// `+ - * / %`
pub fn arithmetic(operation: Operation, operands: Operands<Code, Code>, site: Site) -> Code {
    fn node(
        operands: Operands<Code, Code>,
        site: Site,
        operation: impl Fn() -> Operation + Send + Sync + 'static,
    ) -> Code {
        let (children, details) = (Children::default(), (operation(), operands.spare, site));
        with_operands!(children, operands, |operands| children.parent(Arithmetic {
            operands,
            operation,
            details
        }))
    }
    let offset = match (&operands.left, operation, &operands.right) {
        (Code::Local(Local(slot)), Operation::Add, Code::Constant(Constant(by))) => {
            Some((*slot, *by))
        }
        (Code::Local(Local(slot)), Operation::Subtract, Code::Constant(Constant(by))) => {
            Value::small(-by.number()).map(|by| (*slot, by))
        }
        _ => None,
    };
    let full = match operation {
        Operation::Add => node(operands, site, || Operation::Add),
        Operation::Subtract => node(operands, site, || Operation::Subtract),
        Operation::Multiply => node(operands, site, || Operation::Multiply),
        Operation::Quotient => node(operands, site, || Operation::Quotient),
        Operation::Remainder => node(operands, site, || Operation::Remainder),
    };
    match offset {
        Some((slot, by)) => Code::Offset(Offset(slot, by, full.shared())),
        None => full,
    }
}

/// A rarer built-in function, applied to arguments that go in the slots from `at`.
pub fn primitive(primitive: Primitive, arguments: Assignments, at: Slot, site: Site) -> Code {
    let_all(
        arguments,
        action(at, move |machine, frame| machine.primitive(primitive, frame, at, frame.site(site))),
    )
}
