//! The nodes of built-in functions.

use super::assign::{Assignments, let_all};
use super::leaf::{Constant, Local, Offset, ValueNode};
use super::operands::{Operands, Values, with_operands};
use super::subtree::{Children, Subtree, action, specialise};
use crate::eval::builtin::{Operation, Primitive};
use crate::eval::evaluator::{Evaluated, Evaluator};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::Value;

/// `left + right`, or another operator. `operation` is a closure so that each operator is compiled
/// separately, with no test at run time of which it is.
struct Arithmetic<L, R, F> {
    operands: Operands<L, R>,
    operation: F,
    slow_path: SlowPath,
}

impl<L: ValueNode, R: ValueNode, F: Fn() -> Operation + Send + Sync + 'static> ValueNode
    for Arithmetic<L, R, F>
{
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        let [left, right] = self.operands.values(evaluator, frame)?;
        match (self.operation)().on_words(left, right) {
            Some(result) => Ok(result),
            None => on_bigs(&self.slow_path, evaluator, frame, left, right),
        }
    }
}

/// What arithmetic needs when it cannot be done in one word.
struct SlowPath {
    operation: Operation,
    /// The first free slot.
    free: Slot,
    site: CallSite,
}

#[cold]
#[inline(never)]
fn on_bigs<'p>(
    slow_path: &SlowPath,
    evaluator: &mut Evaluator<'p>,
    frame: Frame<'p>,
    left: Value,
    right: Value,
) -> Evaluated {
    let &SlowPath { operation, free, site } = slow_path;
    let result = evaluator.big_arithmetic(operation, left, right);
    let number = result.map_err(|kind| evaluator.fail(kind, frame.site(site)))?;
    evaluator.integer(number, frame, free)
}

/// `+ - * / %`
pub fn arithmetic(
    operation: Operation,
    operands: Operands<Subtree, Subtree>,
    site: CallSite,
) -> Subtree {
    fn node(
        operands: Operands<Subtree, Subtree>,
        site: CallSite,
        operation: impl Fn() -> Operation + Send + Sync + 'static,
    ) -> Subtree {
        let children = Children::default();
        let slow_path = SlowPath { operation: operation(), free: operands.spare, site };
        with_operands!(children, operands, |operands| children.parent(Arithmetic {
            operands,
            operation,
            slow_path
        }))
    }

    // `n + 1` and `n - 1` are so common that they are leaves.
    let offset = match (&operands.left, operation, &operands.right) {
        (Subtree::Local(Local(slot)), Operation::Add, Subtree::Constant(Constant(by))) => {
            Some((*slot, *by))
        }
        (Subtree::Local(Local(slot)), Operation::Subtract, Subtree::Constant(Constant(by))) => {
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
        Some((slot, by)) => Subtree::Offset(Offset(slot, by, full.shared())),
        None => full,
    }
}

/// A rarer built-in function, applied to arguments that go in the slots from `at`.
pub fn primitive(
    primitive: Primitive,
    arguments: Assignments,
    at: Slot,
    site: CallSite,
) -> Subtree {
    let apply = action(at, move |evaluator, frame| {
        evaluator.primitive(primitive, frame, at, frame.site(site))
    });
    let_all(arguments, apply)
}
